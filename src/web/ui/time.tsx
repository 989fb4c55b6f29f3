import type { ReactNode } from 'react';
import { formatMoment } from './format.js';

const relative = new Intl.RelativeTimeFormat('en');
const date = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });

function describe(moment: Date): string {
  const minutes = Math.round((moment.getTime() - Date.now()) / 60_000);
  const distance = Math.abs(minutes);
  if (distance < 1) return 'just now';
  if (distance < 60) return relative.format(minutes, 'minute');
  if (distance < 60 * 24) return relative.format(Math.round(minutes / 60), 'hour');
  return distance < 60 * 24 * 14
    ? relative.format(Math.round(minutes / 60 / 24), 'day')
    : date.format(moment);
}

/** Near moments are relative, far ones a date, and none is "Never". */
export function Time({ value }: { value: string | null }): ReactNode {
  if (!value) return <span className="muted">Never</span>;
  return (
    <time dateTime={value} title={formatMoment(value)}>
      {describe(new Date(value))}
    </time>
  );
}
