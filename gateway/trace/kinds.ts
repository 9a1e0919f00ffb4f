// Sorts calls into kinds, so that what is asked of a million calls is worked out for a few dozen.
import type { DecodedCall } from '../../runner/index';
import { nestedCodeOf, nestedFinderOf, type Nested, type NestedFinder } from './nested';
import { Interner, type Cursor } from './wire';

/** What all calls of one command on one port share. */
export interface Kind extends Pick<DecodedCall, 'sysmodule' | 'port' | 'interface' | 'command' | 'isUnimplemented'> {
  /** The ioctl or transaction that they carry. */
  nested?: Nested;
  /** Whether they can fail with an errno. */
  isSocketCall: boolean;
  /** How many calls each caller has made, by its index. */
  callsBy: number[];
}

/** Where a request has its port, sysmodule, interface and command, and where its message. */
export interface RequestPlaces {
  namesStart: number;
  namesEnd: number;
  messageStart: number;
  messageEnd: number;
}

interface Command {
  kind: Kind;
  id: number;
  findNested: NestedFinder | undefined;
  idsByCode: Map<number, number>;
}

/** A guest can send any number of codes. */
const MAX_CODES = 4096;

export class Kinds {
  readonly all: Kind[] = [];
  private readonly names = new Interner();
  private readonly commands: Command[] = [];

  constructor(private readonly decodeLatest: () => DecodedCall) {}

  /** The index in `all` of the latest request's kind. */
  idOf(cursor: Cursor, places: RequestPlaces): number {
    const nameId = this.names.idOf(cursor, places.namesStart, places.namesEnd);
    const command = (this.commands[nameId] ??= this.addCommand());
    if (!command.findNested) return command.id;
    const code = nestedCodeOf(cursor, places.messageStart, places.messageEnd);
    return command.idsByCode.get(code) ?? this.addCode(command, code);
  }

  private addCommand(): Command {
    const { sysmodule, port, interface: table, command, isUnimplemented } = this.decodeLatest();
    const isSocketCall = sysmodule === 'sockets';
    const kind = { sysmodule, port, interface: table, command, isUnimplemented, isSocketCall, callsBy: [] };
    return { kind, id: this.all.push(kind) - 1, findNested: nestedFinderOf(table, command), idsByCode: new Map() };
  }

  private addCode({ kind, id, findNested, idsByCode }: Command, code: number): number {
    if (idsByCode.size >= MAX_CODES) return id;
    const nested = findNested?.(code);
    const isUnimplemented = kind.isUnimplemented || Boolean(nested?.isMissing);
    const nestedId = nested ? this.all.push({ ...kind, nested, isUnimplemented, callsBy: [] }) - 1 : id;
    idsByCode.set(code, nestedId);
    return nestedId;
  }
}
