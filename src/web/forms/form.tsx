import { createContext, useContext, useEffect, useRef, useState, type ReactNode } from 'react';
import { Notice } from '../ui/states.js';
import { NO_PROBLEMS, problemsOfError, problemsOfInputs } from './problems.js';
import { Values } from './values.js';

export interface FormProps {
  submit: string;
  onSubmit: (values: Values) => Promise<unknown>;
  danger?: boolean;
  /** Adds a Cancel button. */
  onCancel?: () => void;
  /** Shows the fields, but lets nothing be changed. */
  readOnly?: boolean;
  children?: ReactNode;
}

const ProblemsContext = createContext(NO_PROBLEMS);

export function Form({ submit, onSubmit, danger, onCancel, readOnly, children }: FormProps): ReactNode {
  const ref = useRef<HTMLFormElement>(null);
  const [problems, setProblems] = useState(NO_PROBLEMS);
  const [busy, setBusy] = useState(false);

  useEffect(() => {
    ref.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
  }, [problems]);

  const send = async (form: HTMLFormElement): Promise<void> => {
    if (!form.checkValidity()) return setProblems(problemsOfInputs(form));
    setProblems(NO_PROBLEMS);
    setBusy(true);
    try {
      await onSubmit(new Values(new FormData(form)));
    } catch (error) {
      setProblems(problemsOfError(error, form));
    } finally {
      setBusy(false);
    }
  };

  return (
    <form
      ref={ref}
      className="form"
      method="post"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        // A dialog's form is a React child of the form that opened it.
        event.stopPropagation();
        if (!busy) void send(event.currentTarget);
      }}
    >
      <ProblemsContext value={problems}>
        {children && (
          <fieldset className="stack" disabled={readOnly}>
            {children}
          </fieldset>
        )}
      </ProblemsContext>
      {problems.general && <Notice tone="bad">{problems.general}</Notice>}
      {!readOnly && (
        <div className="form-actions">
          {onCancel && (
            <button type="button" className="button" onClick={onCancel}>
              Cancel
            </button>
          )}
          <button className={danger ? 'button destructive' : 'button primary'} aria-disabled={busy}>
            {busy && <span className="spinner" />}
            {submit}
          </button>
        </div>
      )}
    </form>
  );
}

export function useProblem(name: string): string | undefined {
  return useContext(ProblemsContext).fields[name];
}
