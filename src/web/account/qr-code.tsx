import type { ReactNode } from 'react';
import { encode } from 'uqr';

/** Black on white in both themes: not every scanner reads an inverted code. */
export function QrCode({ text }: { text: string }): ReactNode {
  const { size, data } = encode(text, { border: 4, ecc: 'M' });
  const modules = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg
      viewBox={`0 0 ${size} ${size}`}
      role="img"
      aria-label="QR code for your authenticator app"
      shapeRendering="crispEdges"
    >
      <rect width={size} height={size} fill="#fff" />
      <path d={modules.join('')} fill="#000" />
    </svg>
  );
}
