import { useId, type ReactNode } from 'react';

interface CardProps {
  title: string;
  lead?: ReactNode;
  actions?: ReactNode;
  /** For a table or a list, which runs to the card's edges. */
  flush?: boolean;
  children?: ReactNode;
}

export function Card({ title, lead, actions, flush, children }: CardProps): ReactNode {
  const id = useId();
  return (
    <section className="card" aria-labelledby={id}>
      <div className="card-head">
        <div>
          <h2 id={id}>{title}</h2>
          {lead && <p className="muted">{lead}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children && <div className={flush ? 'card-rows' : 'card-body'}>{children}</div>}
    </section>
  );
}

/** Labelled values. One that is null or undefined is left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(facts).map(
        ([label, value]) =>
          value != null && (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
