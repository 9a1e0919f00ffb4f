import { decode, encode } from '#horizon/binary/codec';
import type { KernelHandle, ProcessHandle } from '#horizon/ipc/handles';
import { NO_BYTES } from '#horizon/ipc/message';
import { NvError } from '#horizon/sysmodules/nvdrv/errors';
import { sizeOfIoctl, type DeviceTable } from '#horizon/sysmodules/nvdrv/ioctl';
import type { Driver } from './driver';
import type { MemoryHandles } from './memory-objects';

/** An open file. It also has the methods of its table's ioctls. */
export interface Device {
  queryEvent?(id: number): KernelHandle;
  close?(): void;
}

/** What a device knows of the client that opened it. */
export interface Owner {
  readonly driver: Driver;
  readonly process: ProcessHandle;
  readonly permissions: number;
  readonly handles: MemoryHandles;
  deviceOf(fd: number): Device;
}

export interface File {
  path: string;
  table: DeviceTable;
  device: Device;
}

export interface IoctlResult {
  error: NvError;
  output: Uint8Array;
  inlineOutput: Uint8Array;
}

type Values = Record<string, unknown> & { error?: NvError };
type Method = (fields: Values, tail: Uint8Array) => Values | undefined | Promise<Values | undefined>;

/** Gives a thrown NvError. Anything else is thrown on. */
export function errorOf(thrown: unknown): NvError {
  if (typeof thrown === 'number') return thrown;
  throw thrown;
}

/** Throws an NvError if the ioctl fails with nothing more to say. */
export async function callIoctl(
  { path, table, device }: File,
  { code, input, inlineInput }: { code: number; input: Uint8Array; inlineInput?: Uint8Array },
  reportUnimplemented: (what: string) => void,
): Promise<IoctlResult> {
  const ioctl = table.find(code);
  if (!ioctl || ioctl.row.missing) {
    reportUnimplemented(`nvdrv: ${path} ioctl ${ioctl?.name ?? `0x${(code & 0xffff).toString(16)}`}`);
    throw NvError.NotImplemented;
  }
  const { name, row, layout } = ioctl;
  if (row.refused) throw NvError.NotSupported;
  if (sizeOfIoctl(code) < layout.size) throw NvError.InvalidSize;
  const method = (device as Record<string, Method | undefined>)[name.charAt(0).toLowerCase() + name.slice(1)];
  if (!method) throw new Error(`${path} has a row for ${name}, but no method`);

  const fields = decode(layout, input);
  const tail = input.subarray(layout.size, sizeOfIoctl(code));
  const { error = NvError.Success, ...changes } = (await method.call(device, fields, inlineInput ?? tail)) ?? {};
  const output = encode(layout, { ...fields, ...changes });
  const inlineOutput = row.inlineOutput ? output.subarray(layout.offsets[row.inlineOutput]) : NO_BYTES;
  return { error, output, inlineOutput };
}
