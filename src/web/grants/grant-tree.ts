export interface Named {
  code: string;
  name: string;
}

/** Something that can be granted: a permission, or the wildcard over a branch of the tree. */
export interface GrantRow {
  grant: string;
  label: string;
  depth: number;
  isWildcard: boolean;
}

/** Whether a grant covers a code, or a narrower wildcard. The same rule as the server's. */
export function covers(grant: string, target: string): boolean {
  return grant === target || (grant.endsWith('*') && target.startsWith(grant.slice(0, -1)));
}

/** The catalogue as a tree, flattened: each branch's wildcard comes before what it covers. */
export function grantRows(permissions: readonly Named[]): GrantRow[] {
  const rows = new Map<string, GrantRow>();
  // By segment, so that "a.b-c" does not come between "a.b" and "a.b.c".
  const sortKey = ({ code }: Named): string => code.replaceAll('.', ' ');
  for (const { code, name } of permissions.toSorted((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1))) {
    const segments = code.split('.');
    for (let depth = 0; depth < segments.length - 1; depth++) {
      const path = segments.slice(0, depth + 1).join('.');
      rows.set(`${path}.*`, { grant: `${path}.*`, label: `All under ${path}`, depth, isWildcard: true });
    }
    rows.set(code, { grant: code, label: name, depth: segments.length - 1, isWildcard: false });
  }
  return [...rows.values()];
}
