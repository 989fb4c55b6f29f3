import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Named } from '../grants/grant-tree.js';
import { Facts } from '../ui/card.js';

interface EffectivePermissionsProps {
  permissions: Named[];
  /** Makes each a link to why this user holds it. */
  userId?: string;
}

/** Permissions in one line for each resource. */
export function EffectivePermissions({ permissions, userId }: EffectivePermissionsProps): ReactNode {
  if (permissions.length === 0) return <p className="muted">None.</p>;
  const resourceOf = ({ code }: Named): string => code.slice(0, code.indexOf('.'));
  const chip = ({ code, name }: Named): ReactNode =>
    userId ? (
      <Link
        key={code}
        className="chip"
        title={name}
        href={`/admin/why?${new URLSearchParams({ user: userId, permission: code })}`}
      >
        <code>{code}</code>
      </Link>
    ) : (
      <code key={code} className="chip" title={name}>
        {code}
      </code>
    );
  const lines = [...new Set(permissions.map(resourceOf))].map((resource): [string, ReactNode] => [
    resource,
    <span className="chips">
      {permissions.filter((permission) => resourceOf(permission) === resource).map(chip)}
    </span>,
  ]);
  return <Facts facts={Object.fromEntries(lines)} />;
}
