import { createContext, useContext, useEffect, useMemo, useState, type ReactNode } from 'react';
import { explain } from '../data/explain.js';
import { Icon } from './icon.js';

interface Toasts {
  say: (text: string) => void;
  fail: (error: unknown) => void;
}

const SHOWN_MS = 5000;
const ToastContext = createContext<Toasts | null>(null);

export function ToastProvider({ children }: { children: ReactNode }): ReactNode {
  const [toast, setToast] = useState<{ text: string; failed: boolean } | null>(null);
  const toasts = useMemo<Toasts>(
    () => ({
      say: (text) => setToast({ text, failed: false }),
      fail: (error) => setToast({ text: explain(error), failed: true }),
    }),
    [],
  );

  // A failure stays until it is dismissed.
  useEffect(() => {
    if (!toast || toast.failed) return;
    const timer = setTimeout(() => setToast(null), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [toast]);

  return (
    <ToastContext value={toasts}>
      {children}
      <div className="toasts" role="status">
        {toast && (
          <div className="toast">
            <Icon name={toast.failed ? 'alert' : 'check'} />
            <span>{toast.text}</span>
            <button aria-label="Dismiss" onClick={() => setToast(null)}>
              <Icon name="close" />
            </button>
          </div>
        )}
      </div>
    </ToastContext>
  );
}

export function useToasts(): Toasts {
  return useContext(ToastContext)!;
}
