import type { ReactNode } from 'react';

interface TableProps<Row> {
  label: string;
  rows: readonly Row[];
  /** Heading to cell. On a phone each row becomes a block, headed by its first cell. */
  columns: Record<string, ((row: Row) => ReactNode) | false>;
  action?: (row: Row) => ReactNode;
  empty: ReactNode;
}

export function Table<Row extends { id: string }>({
  label,
  rows,
  columns,
  action,
  empty,
}: TableProps<Row>): ReactNode {
  if (rows.length === 0) return empty;
  const shown = Object.entries(columns).flatMap(([heading, cell]) => (cell ? [{ heading, cell }] : []));
  return (
    <table className="table" aria-label={label}>
      <thead>
        <tr>
          {shown.map(({ heading }) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
          {action && (
            <th scope="col">
              <span className="visually-hidden">Actions</span>
            </th>
          )}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.id}>
            {shown.map(({ heading, cell }) => (
              <td key={heading} data-label={heading}>
                {cell(row)}
              </td>
            ))}
            {action && <td className="row-action">{action(row)}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
