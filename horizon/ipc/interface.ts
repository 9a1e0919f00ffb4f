// A command is declared once, as a row. Marshalling, the handler's types, traces and coverage all come from the row.
import type { Codec } from '../binary/codec';
import type { Visible } from '../binary/struct';
import { firmware, type Firmware, type VersionText } from '../firmware';
import type { Framing } from './framing';
import type { KernelHandle } from './handles';
import type { BufferParameter, clientProcessId, HandleParameter, ObjectParameter } from './parameters';
import { Signature } from './signature';

export type Parameter =
  | Codec<unknown>
  | BufferParameter<unknown>
  | HandleParameter<unknown>
  | ObjectParameter<Interface>
  | typeof clientProcessId;

/** In the order of the wire. Raw fields are laid out as a C struct; a leading underscore hides one from the handler. */
export type Parameters = Record<string, Parameter>;

export interface Row {
  id: number;
  in?: Parameters;
  /** The same inputs, for the rare command that orders them otherwise in TIPC. */
  tipcIn?: Parameters;
  out?: Parameters;
  /** The first firmware that has the command. */
  since?: VersionText;
  /** The first firmware that no longer has it. Rows may share an id if their ranges do not overlap. */
  until?: VersionText;
  /** The server reads its B buffers before it writes them. List each among the inputs too, and no A buffer. */
  readsOutputs?: true;
  /** What the handler leaves undone. */
  partial?: string;
  /** The console has this command and Atoll does not: it has no handler, and a guest that calls it is told so. */
  missing?: true;
}

export type Support = 'full' | 'partial' | 'missing';

export function supportOf(row: { partial?: string; missing?: true }): Support {
  if (row.missing) return 'missing';
  return row.partial === undefined ? 'full' : 'partial';
}

export function missing(id: number): { id: number; missing: true } {
  return { id, missing: true };
}

export class Command {
  readonly method: string;
  private readonly since: Firmware;
  private readonly until: Firmware;
  private cachedSignature?: Signature;

  constructor(
    readonly name: string,
    readonly row: Row,
  ) {
    this.method = name.charAt(0).toLowerCase() + name.slice(1);
    this.since = row.since ? firmware(row.since) : 0;
    this.until = row.until ? firmware(row.until) : Infinity;
  }

  get signature(): Signature {
    return (this.cachedSignature ??= new Signature(this.row));
  }

  signatureIn(framing: Framing): Signature {
    const { tipcIn } = this.row;
    return tipcIn && framing === 'tipc' ? new Signature({ ...this.row, in: tipcIn }) : this.signature;
  }

  existsIn(version: Firmware): boolean {
    return this.since <= version && version < this.until;
  }

  isServedIn(version: Firmware): boolean {
    return this.existsIn(version) && !this.row.missing;
  }
}

export interface Interface<Rows extends Record<string, Row> = Record<string, Row>> {
  readonly name: string;
  readonly rows: Rows;
  readonly commands: readonly Command[];
  /** The command of this id: the one that this firmware has, or else any. */
  find(id: number, version: Firmware): Command | undefined;
}

export function defineInterface<const Rows extends Record<string, Row>>(name: string, rows: Rows): Interface<Rows> {
  const commands = Object.entries(rows).map(([commandName, row]) => new Command(commandName, row));
  const byId = new Map<number, Command[]>();
  for (const command of commands) byId.set(command.row.id, [...(byId.get(command.row.id) ?? []), command]);
  return {
    name,
    rows,
    commands,
    find(id, version) {
      const candidates = byId.get(id);
      return candidates?.find((command) => command.existsIn(version)) ?? candidates?.[0];
    },
  };
}

type Declared<R, Side extends 'in' | 'out'> = R extends Record<Side, infer P> ? P : Record<never, never>;

type DataOf<P> = P extends Codec<infer T> ? T : P extends BufferParameter<infer T> ? T : never;

type Received<P> =
  P extends HandleParameter<infer H>
    ? H
    : P extends ObjectParameter<infer I extends Interface>
      ? Handler<I>
      : P extends typeof clientProcessId
        ? number
        : DataOf<P>;

type Sent<P> =
  P extends HandleParameter<unknown>
    ? KernelHandle
    : P extends ObjectParameter<infer I extends Interface>
      ? Handler<I>
      : DataOf<P>;

/** For each output buffer `x`, `xCapacity`: the bytes or list elements that it has room for. More are cut off. */
type Capacities<Ps> = {
  [Name in keyof Ps & string as Ps[Name] extends BufferParameter<unknown> ? `${Name}Capacity` : never]: number;
};

type InputOf<R> = {
  [Name in keyof Declared<R, 'in'> as Visible<Name>]: Received<Declared<R, 'in'>[Name]>;
} & Capacities<Declared<R, 'out'>>;

type OutputOf<R> = R extends { out: infer Ps } ? { [Name in keyof Ps as Visible<Name>]: Sent<Ps[Name]> } : void;

type Served<I extends Interface> = {
  [Name in keyof I['rows'] & string]: I['rows'][Name] extends { missing: true } ? never : Name;
}[keyof I['rows'] & string];

/** `type In = Inputs<typeof IFile>`, and then `In['Read']` is what the handler of Read receives. */
export type Inputs<I extends Interface> = { [Name in Served<I>]: InputOf<I['rows'][Name]> };
export type Outputs<I extends Interface> = { [Name in Served<I>]: OutputOf<I['rows'][Name]> };

export interface ServiceObject {
  /** Called when the last session or domain entry that names the object is closed. */
  dispose?(): void;
}

/** One method for each row that is not missing. It throws a Result to fail, and returns a promise to answer later. */
export type Handler<I extends Interface> = ServiceObject & {
  [Name in Served<I> as Uncapitalize<Name>]: (
    input: InputOf<I['rows'][Name]>,
  ) => OutputOf<I['rows'][Name]> | Promise<OutputOf<I['rows'][Name]>>;
};

type Arguments<R> = {
  [
    Name in keyof Declared<R, 'in'> as Declared<R, 'in'>[Name] extends typeof clientProcessId ? never : Visible<Name>
  ]: Sent<Declared<R, 'in'>[Name]>;
} & Capacities<Declared<R, 'out'>>;

type Returned<Ps> = {
  [Name in keyof Ps as Visible<Name>]: Ps[Name] extends ObjectParameter<infer I extends Interface>
    ? Client<I>
    : Received<Ps[Name]>;
};

/** The calling side of an interface. A failed call rejects with its Result. */
export interface Client<I extends Interface> {
  call<Name extends Served<I>>(
    name: Name,
    input: Arguments<I['rows'][Name]>,
  ): Promise<Returned<Declared<I['rows'][Name], 'out'>>>;
  close(): void;
}
