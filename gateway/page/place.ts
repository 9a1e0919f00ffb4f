// The view, the filter and the selection live in the URL, so that a link leads to them.
import { Store } from './store';

type Key = 'view' | 'service' | 'caller' | 'result' | 'text' | 'call' | 'at' | 'token';
export type Place = Partial<Record<Key, string | undefined>>;

export const place = new Store<Place>(Object.fromEntries(new URLSearchParams(location.search)));

/** With its question mark, and without the values that are empty. */
export function queryOf(values: Record<string, string | number | undefined>): string {
  const entries = Object.entries(values).filter(([, value]) => value !== undefined && value !== '');
  return entries.length > 0 ? `?${new URLSearchParams(entries.map(([key, value]) => [key, String(value)]))}` : '';
}

export function navigate(change: Place): void {
  place.set({ ...place.value, ...change });
  history.replaceState(undefined, '', `/${queryOf(place.value)}`);
}

export const NO_FILTER: Place = { service: undefined, caller: undefined, result: undefined, text: undefined };
