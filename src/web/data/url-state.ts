import { useCallback } from 'react';
import { useLocation } from 'wouter';
import { useSearch } from 'wouter/use-browser-location';

interface UrlState {
  get: (name: string) => string | undefined;
  /** An empty value removes its name. Any change but of the page goes back to the first page. */
  set: (changes: Record<string, string | null>, options?: { replace?: boolean }) => void;
}

/** State kept in the query string, so that it survives a reload and can be sent to a colleague. */
export function useUrlState(): UrlState {
  const [path, navigate] = useLocation();
  // wouter's other useSearch decodes the string, which would decode "%25" twice.
  const params = new URLSearchParams(useSearch());
  const set = useCallback<UrlState['set']>(
    (changes, options) => {
      const next = new URLSearchParams(location.search);
      for (const [name, value] of Object.entries({ page: null, ...changes })) {
        if (value) next.set(name, value);
        else next.delete(name);
      }
      navigate(next.size > 0 ? `${path}?${next}` : path, options);
    },
    [path, navigate],
  );
  return { get: (name) => params.get(name) || undefined, set };
}
