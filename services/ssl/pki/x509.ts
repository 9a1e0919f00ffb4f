import type * as x509 from '@peculiar/x509';

/** For what node:crypto cannot do. Most runs never need it, and it is slow to load. */
export function loadX509(): Promise<typeof x509> {
  return import('@peculiar/x509');
}
