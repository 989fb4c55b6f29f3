import { useId, useLayoutEffect, useRef, type ReactNode } from 'react';
import { createPortal } from 'react-dom';

interface DialogProps {
  title: string;
  lead?: ReactNode;
  onClose: () => void;
  children: ReactNode;
}

/** Open for as long as it is rendered. The browser traps the focus and gives it back. */
export function Dialog({ title, lead, onClose, children }: DialogProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);

  return createPortal(
    <dialog
      ref={ref}
      className="dialog"
      aria-labelledby={id}
      aria-describedby={lead ? `${id}-lead` : undefined}
      onClose={(event) => !event.currentTarget.open && onClose()}
    >
      <h2 id={id}>{title}</h2>
      {lead && (
        <div id={`${id}-lead`} className="muted">
          {lead}
        </div>
      )}
      {children}
    </dialog>,
    document.body,
  );
}
