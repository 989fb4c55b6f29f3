import { useState, type ReactNode } from 'react';
import { Checkbox, Group } from '../forms/fields.js';
import { covers, grantRows, type Named } from './grant-tree.js';

interface GrantPickerProps {
  permissions: readonly Named[];
  initial?: string[];
  hint?: string;
}

/** Chooses codes and wildcards, and submits them as `permissions`. */
export function GrantPicker({ permissions, initial = [], hint }: GrantPickerProps): ReactNode {
  const [chosen, setChosen] = useState(initial);
  const rows = grantRows(permissions);
  // Such as `*`: it must stay in view, or saving would keep a grant that nobody can see.
  const outside = initial
    .filter((grant) => !rows.some((row) => row.grant === grant))
    .map((grant) => ({ grant, label: grant === '*' ? 'Everything' : 'Matches nothing now', depth: 0 }));

  return (
    <Group name="permissions" label="Permissions" hint={hint}>
      <div className="choices" role="group" aria-label="Catalogue" tabIndex={0}>
        {[...outside, ...rows].map(({ grant, label, depth }) => {
          const implied = !chosen.includes(grant) && chosen.some((other) => covers(other, grant));
          return (
            <div key={grant} style={{ paddingInlineStart: `${depth * 1.5}rem` }}>
              <Checkbox
                label={<code>{grant}</code>}
                hint={label}
                checked={implied || chosen.includes(grant)}
                disabled={implied}
                onChange={({ target }) =>
                  setChosen(target.checked ? [...chosen, grant] : chosen.filter((other) => other !== grant))
                }
              />
            </div>
          );
        })}
      </div>
      {chosen.map((grant) => (
        <input key={grant} type="hidden" name="permissions" value={grant} />
      ))}
    </Group>
  );
}
