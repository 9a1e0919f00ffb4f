// Android's IGraphicBufferProducer, whose transactions travel in the parcels of IHOSBinderDriver.
import { array, converted, s32, u32, u64, type Codec, type Value } from '../../binary/codec';
import { struct, type Fields, type StructValue } from '../../binary/struct';
import { missing, supportOf } from '../../ipc/interface';
import type { CoverageRow } from '../../sysmodule';

export const PRODUCER_DESCRIPTOR = 'android.gui.IGraphicBufferProducer';

/** Android's status_t. */
export enum Status {
  Ok = 0,
  PermissionDenied = -1,
  WouldBlock = -11,
  NoMemory = -12,
  NoInit = -19,
  BadValue = -22,
  NotEnoughData = -61,
  UnknownTransaction = -74,
}

export enum WindowQuery {
  Width = 0,
  Height = 1,
  Format = 2,
  MinUndequeuedBuffers = 3,
  ConsumerRunningBehind = 9,
  ConsumerUsageBits = 10,
}

/** An object in a parcel follows its size and its count of file descriptors. */
function flattened<T>(codec: Codec<T>): Codec<T> {
  const whole = struct({ size: u32, descriptorCount: u32, object: codec }, { packed: true });
  return converted(
    whole,
    ({ object }) => object,
    (object) => ({ size: codec.size, descriptorCount: 0, object }),
  );
}

const MultiFence = struct({ count: u32, fences: array(struct({ id: s32, value: u32 }), 4) });
export const NO_FENCE: Value<typeof MultiFence> = {
  count: 0,
  fences: Array.from({ length: 4 }, () => ({ id: -1, value: 0 })),
};

const Plane = struct(
  {
    width: u32,
    height: u32,
    colorFormat: u32,
    colorSpace: u32,
    layout: u32,
    pitch: u32,
    handle: u32,
    offset: u32,
    kind: u32,
    blockHeightLog2: u32,
    rest: array(u32, 12),
  },
  { size: 0x58 },
);

export enum PlaneLayout {
  Pitch = 1,
  BlockLinear = 3,
}

/** Android's header, and NVIDIA's native handle after it. Every word is named, since RequestBuffer returns them all. */
export const GraphicBuffer = struct(
  {
    magic: u32,
    width: u32,
    height: u32,
    stride: u32,
    format: u32,
    usage: u32,
    identity: array(u32, 2),
    descriptorCount: u32,
    wordCount: u32,
    descriptor: s32,
    nvmapId: u32,
    allocation: array(u32, 11),
    plane: Plane,
    otherPlanes: array(u32, 46),
  },
  { size: 0x16c },
);
export type GraphicBuffer = Value<typeof GraphicBuffer>;
export const GRAPHIC_BUFFER_MAGIC = 0x47424652;

const QueueBufferInput = struct(
  {
    timestamp: u64,
    isAutoTimestamp: s32,
    crop: struct({ left: s32, top: s32, right: s32, bottom: s32 }),
    scalingMode: s32,
    transform: u32,
    stickyTransform: u32,
    isAsync: u32,
    swapInterval: u32,
    fence: MultiFence,
  },
  { packed: true },
);

const queueState = { width: u32, height: u32, transformHint: u32, pendingCount: u32 };

export interface Transaction {
  id: number;
  in?: Fields;
  /** The status follows these. */
  out?: Fields;
  partial?: string;
  missing?: true;
}

export const IGraphicBufferProducer = {
  RequestBuffer: { id: 1, in: { slot: s32 }, out: { hasBuffer: u32, buffer: flattened(GraphicBuffer) } },
  SetBufferCount: missing(2),
  DequeueBuffer: {
    id: 3,
    in: { isAsync: u32, width: u32, height: u32, format: u32, usage: u32 },
    out: { slot: s32, hasFence: u32, fence: flattened(MultiFence) },
  },
  DetachBuffer: { id: 4, in: { slot: s32 } },
  DetachNextBuffer: missing(5),
  AttachBuffer: missing(6),
  QueueBuffer: {
    id: 7,
    in: { slot: s32, input: flattened(QueueBufferInput) },
    out: queueState,
    partial: 'the frame is taken at once, even if its fence is behind a GPU channel that is still waiting',
  },
  CancelBuffer: { id: 8, in: { slot: s32 } },
  Query: { id: 9, in: { what: s32 }, out: { value: s32 } },
  Connect: { id: 10, in: { hasListener: u32, api: s32, isControlledByApp: u32 }, out: queueState },
  Disconnect: { id: 11, in: { api: s32 } },
  SetSidebandStream: missing(12),
  AllocateBuffers: missing(13),
  SetPreallocatedBuffer: { id: 14, in: { slot: s32, hasBuffer: u32, buffer: flattened(GraphicBuffer) } },
} satisfies Record<string, Transaction>;

type Rows = typeof IGraphicBufferProducer;
type Served = { [Name in keyof Rows]: Rows[Name] extends { missing: true } ? never : Name }[keyof Rows];

export type ProducerInputs = { [Name in Served]: StructValue<Rows[Name]['in']> };
export type ProducerOutputs = {
  [Name in Served]: Rows[Name] extends { out: infer F extends Fields } ? StructValue<F> : void;
};

/** One method for each transaction. It throws a Status to fail. */
export type Producer = {
  [Name in Served as Uncapitalize<Name>]: (
    input: ProducerInputs[Name],
  ) => ProducerOutputs[Name] | Promise<ProducerOutputs[Name]>;
};

export const producerCoverage: CoverageRow[] = Object.entries<Transaction>(IGraphicBufferProducer).map(
  ([name, row]) => ({
    interface: 'IGraphicBufferProducer',
    id: row.id,
    name,
    support: supportOf(row),
    note: row.partial,
  }),
);
