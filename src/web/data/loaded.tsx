import type { ReactNode } from 'react';
import { Failure, Spinner } from '../ui/states.js';

/** Shows what is cached at once, and asks the server all the same. */
export const FRESH = { fetchPolicy: 'cache-and-network', nextFetchPolicy: 'cache-first' } as const;

export interface Loadable<Data> {
  data: Data | undefined;
  previousData?: Data;
  error?: unknown;
  refetch: () => Promise<unknown>;
}

interface LoadedProps<Data> {
  query: Loadable<Data>;
  children: (data: Data) => ReactNode;
}

/** The loading and error states of a query. While a filter changes, the last result stays in view. */
export function Loaded<Data>({ query, children }: LoadedProps<Data>): ReactNode {
  if (query.error) return <Failure error={query.error} retry={() => query.refetch()} />;
  const data = query.data ?? query.previousData;
  return data ? (
    <div aria-busy={!query.data} className="loaded">
      {children(data)}
    </div>
  ) : (
    <Spinner />
  );
}
