import type { ReactNode } from 'react';

export function Codes({ codes, most = 4 }: { codes: string[]; most?: number }): ReactNode {
  if (codes.length === 0) return <span className="muted">None</span>;
  const rest = codes.slice(most);
  return (
    <span className="chips">
      {codes.slice(0, most).map((code) => (
        <code key={code} className="chip">
          {code}
        </code>
      ))}
      {rest.length > 0 && <small title={rest.join(', ')}>and {rest.length} more</small>}
    </span>
  );
}
