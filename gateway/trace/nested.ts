// Ioctls and binder transactions travel inside a few IPC commands, and are most of what a game sends.
import { DEVICES } from '#horizon/sysmodules/nvdrv/devices';
import { IGraphicBufferProducer, type Transaction } from '#horizon/sysmodules/vi/buffer-producer';
import type { Cursor } from './wire';

export interface Nested {
  interface: string;
  command: string;
  isMissing: boolean;
}

export type NestedFinder = (code: number) => Nested | undefined;

/** Of hipc.proto. */
const RAW_DATA_FIELD = 10;
const IN_MAGIC = 0x49434653; // SFCI
/** From the magic: the CMIF header, and then an fd or a binder's id. */
const CODE_OFFSET = 20;

/** The message does not name the device, so a code that two devices share stays without a name. */
function findIoctl(code: number): Nested | undefined {
  const tables = [...new Set([...DEVICES.values()].map(({ table }) => table))];
  const all = tables.flatMap((table) => {
    const ioctl = table.find(code);
    return ioctl ? [{ ...ioctl, table }] : [];
  });
  const [only, other] = all.length > 1 ? all.filter(({ row }) => row.id === code) : all;
  return only && !other
    ? { interface: only.table.name, command: only.name, isMissing: Boolean(only.row.missing) }
    : undefined;
}

function findTransaction(code: number): Nested | undefined {
  const [command, row] = Object.entries<Transaction>(IGraphicBufferProducer).find(([, { id }]) => id === code) ?? [];
  return command ? { interface: 'IGraphicBufferProducer', command, isMissing: Boolean(row?.missing) } : undefined;
}

/** Undefined for a command that carries no other. */
export function nestedFinderOf(table: string, command: string): NestedFinder | undefined {
  if (table === 'INvDrvServices' && command.startsWith('Ioctl')) return findIoctl;
  return table === 'IHOSBinderDriver' && command.startsWith('TransactParcel') ? findTransaction : undefined;
}

/** The `code` of the request that lies between these two places, or -1 if it is too short to have one. */
export function nestedCodeOf(cursor: Cursor, start: number, end: number): number {
  for (cursor.position = start; cursor.position < end;) {
    if (cursor.field() !== RAW_DATA_FIELD) continue;
    for (let at = cursor.value; at + CODE_OFFSET + 4 <= Math.min(cursor.position, end); at += 4) {
      if (cursor.view.getUint32(at, true) === IN_MAGIC) return cursor.view.getUint32(at + CODE_OFFSET, true);
    }
  }
  return -1;
}
