// An ioctl is declared once, as a row of its device's table. Marshalling, handler types and coverage come from the row.
import { struct, type Fields, type Struct, type StructValue } from '../../binary/struct';
import { supportOf } from '../../ipc/interface';
import type { CoverageRow } from '../../sysmodule';
import type { NvError } from './errors';

export interface IoctlRow {
  /** As Linux packs it: direction, size, group and number. The last two select the row. */
  id: number;
  /** The one struct that travels in and back out. */
  fields?: Fields;
  /** The field that Ioctl3 also returns in its second buffer. */
  inlineOutput?: string;
  partial?: string;
  missing?: true;
  /** The console answers NotSupported, so there is no handler. */
  refused?: true;
}

export function refused(id: number): { id: number; refused: true } {
  return { id, refused: true };
}

export interface Ioctl {
  name: string;
  row: IoctlRow;
  layout: Struct<Fields>;
}

export interface DeviceTable<Rows extends Record<string, IoctlRow> = Record<string, IoctlRow>> {
  readonly name: string;
  readonly rows: Rows;
  find(code: number): Ioctl | undefined;
}

const SELECTOR_MASK = 0xffff;

export function sizeOfIoctl(code: number): number {
  return (code >>> 16) & 0x3fff;
}

export function defineDevice<const Rows extends Record<string, IoctlRow>>(name: string, rows: Rows): DeviceTable<Rows> {
  const ioctls = new Map<number, Ioctl>();
  for (const [ioctlName, row] of Object.entries(rows)) {
    const layout = struct(row.fields ?? {}, { size: sizeOfIoctl(row.id) });
    ioctls.set(row.id & SELECTOR_MASK, { name: ioctlName, row, layout });
  }
  return { name, rows, find: (code) => ioctls.get(code & SELECTOR_MASK) };
}

export function coverageOf({ name: device, rows }: DeviceTable): CoverageRow[] {
  return Object.entries(rows).map(([name, row]) => ({
    interface: device,
    id: row.id,
    name,
    support: supportOf(row),
    note: row.partial,
  }));
}

type Served<D extends DeviceTable> = {
  [Name in keyof D['rows'] & string]: D['rows'][Name] extends { missing: true } | { refused: true } ? never : Name;
}[keyof D['rows'] & string];

export type Arguments<D extends DeviceTable> = {
  [Name in Served<D>]: D['rows'][Name] extends { fields: infer F extends Fields } ? StructValue<F> : object;
};

/** The fields that a handler changes, with an error if it fails and still has something to say. */
export type Changes<D extends DeviceTable> = {
  [Name in Served<D>]: Partial<Arguments<D>[Name]> & { error?: NvError };
};

/** One method for each row. `tail` is what follows the struct, or else the second input buffer of Ioctl2. */
export type IoctlHandler<D extends DeviceTable> = {
  [Name in Served<D> as Uncapitalize<Name>]: (
    fields: Arguments<D>[Name],
    tail: Uint8Array,
  ) => Changes<D>[Name] | void | Promise<Changes<D>[Name] | void>;
};
