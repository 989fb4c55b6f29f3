import { useState, type ReactNode } from 'react';
import { Dialog } from '../ui/dialog.js';
import { Form, type FormProps } from './form.js';

interface DialogButtonProps extends Pick<FormProps, 'onSubmit' | 'danger' | 'children'> {
  label: string;
  /** Completes the label for a screen reader, where a list has many such buttons. */
  about?: string;
  look?: 'primary' | 'small';
  title: string;
  lead?: ReactNode;
  /** Left out: the label. */
  submit?: string;
}

/** A button that opens a form in a dialog. Without fields, it asks for a confirmation. */
export function DialogButton({
  label,
  about,
  look,
  title,
  lead,
  submit = label,
  onSubmit,
  danger,
  children,
}: DialogButtonProps): ReactNode {
  const [open, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <button
        type="button"
        className={['button', look, danger && 'danger'].filter(Boolean).join(' ')}
        aria-label={about && `${label} ${about}`}
        aria-haspopup="dialog"
        onClick={() => setOpen(true)}
      >
        {label}
      </button>
      {open && (
        <Dialog title={title} lead={lead} onClose={close}>
          <Form
            submit={submit}
            danger={danger}
            onCancel={close}
            onSubmit={(values) => onSubmit(values).then(close)}
          >
            {children}
          </Form>
        </Dialog>
      )}
    </>
  );
}
