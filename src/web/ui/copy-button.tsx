import { useState, type ReactNode } from 'react';
import { Icon } from './icon.js';

export function CopyButton({ text }: { text: string }): ReactNode {
  const [label, setLabel] = useState('Copy');
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setLabel('Copied');
    } catch {
      // Browsers offer no clipboard over plain http.
      setLabel('Select the text to copy it');
    }
  };
  return (
    <button type="button" className="button" aria-live="polite" onClick={() => void copy()}>
      <Icon name={label === 'Copied' ? 'check' : 'copy'} />
      {label}
    </button>
  );
}
