// Tells the fuzzing guest the shapes of SVCs and commands, so that most of what it sends gets past the first checks.
// plan.h has the same structures.
import { array, encode, encodeList, s32, string, u32 } from '#horizon/binary/codec';
import { struct } from '#horizon/binary/struct';
import { sysmodules } from '#horizon/catalog';
import type { Command } from '#horizon/ipc/interface';
import type { Side } from '#horizon/ipc/signature';
import { address, type SvcRow } from '#horizon/svc/parameters';
import { SVCS } from '#horizon/svc/table';
import { interfacesOf } from '#horizon/sysmodule';
import { DEVICES } from '#horizon/sysmodules/nvdrv/devices';

const Counts = struct({
  svcCalls: u32,
  messages: u32,
  ioctlCalls: u32,
  svcs: u32,
  ports: u32,
  interfaces: u32,
  commands: u32,
  ioctls: u32,
});
const Svc = struct({ id: u32, inputs: array(u32, 8), outputs: array(u32, 8) });
const Port = struct({ name: string(12), table: u32 });
const Interface = struct({ first: u32, count: u32 });
const Ioctl = struct({ path: string(24), device: u32, code: u32 });
const Buffers = struct({ mapped: u32, pointers: u32, unit: u32 });
const PlannedCommand = struct({
  ...{ id: u32, endsRun: u32, rawSize: u32, hasProcessId: u32, handleCount: u32, handleKinds: array(u32, 4) },
  ...{ in: Buffers, out: Buffers, exchanges: u32, inObjects: u32, outSize: u32, outTable: s32 },
});

const HANDLE_NAMES = [
  /^(thread|owner)$/,
  /^(event|writable|readable)$/,
  /^memory$/,
  /^(session|server|client|port|replyTarget)$/,
  /^process$/,
  /^limit$/,
  /^space$/,
  /^debug$/,
  /^handle$/,
];
const Kind = { Number: 0, Address: 1, Size: 2, Timeout: 3, FirstHandle: 4 };

/** These do their job by ending the run. */
const ENDINGS = /^(ThrowFatal.*|Exit)$/;

function kindOf([name, parameter]: [string, unknown]): number {
  const handleClass = HANDLE_NAMES.findIndex((pattern) => pattern.test(name));
  if (handleClass >= 0) return Kind.FirstHandle + handleClass;
  if (/^(ns|timeout)$/.test(name)) return Kind.Timeout;
  return /size$/i.test(name) ? Kind.Size : parameter === address ? Kind.Address : Kind.Number;
}

function planSvc({ id, parameters = {} }: SvcRow) {
  const entries = Object.entries(parameters);
  return { id, inputs: entries.map(kindOf), outputs: entries.filter(([, { isOutput }]) => isOutput).map(kindOf) };
}

function buffersOf({ buffers }: Side) {
  return {
    mapped: buffers.filter(({ mapped }) => mapped >= 0).length,
    pointers: buffers.filter(({ pointer }) => pointer >= 0).length,
    unit: Math.max(1, ...buffers.map(({ content }) => content.unit)),
  };
}

export function fuzzPlan(
  counts: { svcCalls: number; messages: number; ioctlCalls: number },
  only?: RegExp,
): Uint8Array {
  const chosen = sysmodules.filter(({ name }) => only?.test(name) ?? true);
  const tables = [...new Set(chosen.flatMap(interfacesOf))];
  const planCommand = ({ name, row, signature: { input, output } }: Command) => ({
    ...{ id: row.id, endsRun: Number(ENDINGS.test(name)), rawSize: input.raw.size },
    ...{ hasProcessId: Number(input.processId !== undefined), handleCount: input.handles.length },
    handleKinds: input.handles.map(({ accepts }) => ['process', 'transferMemory'].indexOf(accepts ?? '') + 1),
    ...{ in: buffersOf(input), out: buffersOf(output), inObjects: input.objects.length, outSize: output.raw.size },
    exchanges: input.buffers.filter(({ exchange }) => exchange >= 0).length,
    outTable: output.objects[0] ? tables.indexOf(output.objects[0].table) : -1,
  });
  let end = 0;
  const served = tables.map(({ commands }) => commands.filter(({ row }) => !row.missing));
  const interfaces = served.map(({ length }) => ({ first: (end += length) - length, count: length }));
  const svcs = Object.values<SvcRow>(SVCS).map(planSvc);
  const ports = chosen.flatMap(({ ports }) =>
    Object.entries(ports).map(([name, table]) => ({ name, table: tables.indexOf(table) })),
  );
  const ioctls = [...DEVICES].flatMap(([path, { table }], device) =>
    Object.values(table.rows)
      .filter((row) => !row.missing && !row.refused)
      .map(({ id }) => ({ path, device, code: id })),
  );
  const lengths = { svcs: svcs.length, ports: ports.length, interfaces: tables.length, ioctls: ioctls.length };
  return Buffer.concat([
    encode(Counts, { ...counts, ...lengths, commands: end }),
    encodeList(Svc, svcs),
    encodeList(Port, ports),
    encodeList(Interface, interfaces),
    encodeList(PlannedCommand, served.flat().map(planCommand)),
    encodeList(Ioctl, ioctls),
  ]);
}
