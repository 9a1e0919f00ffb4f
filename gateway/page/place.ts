// The view, the filter and the selection live in the URL, so that a link leads to them.
import { Store } from './store';

type RunKey = 'view' | 'service' | 'caller' | 'result' | 'text' | 'call' | 'at';
type FarmKey = 'submission' | 'suite' | 'case' | 'against' | 'show' | 'farmRun';
export type Place = Partial<Record<RunKey | FarmKey | 'token', string | undefined>>;

function placeInUrl(): Place {
  return Object.fromEntries(new URLSearchParams(location.search));
}

export const place = new Store<Place>(placeInUrl());
addEventListener('popstate', () => place.set(placeInUrl()));

/** With its question mark, and without the values that are empty. */
export function queryOf(values: Record<string, string | number | undefined>): string {
  const entries = Object.entries(values).filter(([, value]) => value !== undefined && value !== '');
  return entries.length > 0 ? `?${new URLSearchParams(entries.map(([key, value]) => [key, String(value)]))}` : '';
}

/** Within a page. */
export function navigate(change: Place): void {
  place.set({ ...place.value, ...change });
  history.replaceState(undefined, '', `/${queryOf(place.value)}`);
}

/** To another page, from which the browser's Back returns. */
export function visit(next: Place): void {
  history.pushState(undefined, '', `/${queryOf(next)}`);
  place.set(next);
}

/** The address of a route of the API, for the run that the page shows. */
export function ofRun(route: string, values: Parameters<typeof queryOf>[0] = {}): string {
  return `/api/${route}${queryOf({ ...values, farmRun: place.value.farmRun })}`;
}

export const NO_FILTER: Place = { service: undefined, caller: undefined, result: undefined, text: undefined };
