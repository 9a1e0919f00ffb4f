// The type of an SVC's handler, derived from its row.
import type { Input, Output } from '#horizon/svc/parameters';
import type { SvcName, SVCS } from '#horizon/svc/table';
import type { Thread } from '../threads/thread';

type Rows = typeof SVCS;
type Declared<Name extends SvcName> = Rows[Name] extends { parameters: infer P } ? P : Record<never, never>;
type Register = number | bigint;

type Inputs<P> = { [K in keyof P as P[K] extends Output ? never : K]: P[K] extends Input<infer T> ? T : never };
type Outputs<P> = { [K in keyof P as P[K] extends Output ? K : never]: Register };

type Returned<Name extends SvcName> = Rows[Name] extends { returns: 'value' }
  ? Register
  : keyof Outputs<Declared<Name>> extends never
    ? void
    : Outputs<Declared<Name>> | typeof SET_BY_WAIT;

/** Returned in place of the outputs by a handler whose wait puts them into the registers itself. */
export const SET_BY_WAIT = Symbol('set by wait');

/** A handler throws a Result to fail. If it blocks the thread, whatever resumes the thread gives the result. */
export type SvcHandlers = {
  [Name in SvcName as Rows[Name] extends { missing: true } ? never : Name]: (
    input: Inputs<Declared<Name>>,
    thread: Thread,
  ) => Returned<Name>;
};

export type SomeHandlers = Partial<SvcHandlers>;
