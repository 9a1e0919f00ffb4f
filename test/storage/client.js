// Commands that nx.js has no API for, sent through Switch.Service. This runs on nx.js.

const ATTRIBUTES = { send: 0x05, receive: 0x06, pointer: 0x09 };

/** Raw data from 64-bit words. */
globalThis.words = (...values) => new BigUint64Array(values.map((value) => BigInt.asUintN(64, BigInt(value)))).buffer;

globalThis.pathBuffer = (path) => {
  const buffer = new Uint8Array(0x301);
  buffer.set(new TextEncoder().encode(path));
  return ['pointer', buffer.buffer];
};

/** Returns `out` 64-bit words, or the new object. `buffers` holds pairs of a kind and an ArrayBuffer. */
globalThis.call = (service, id, { input, out = 0, buffers = [], object = false, pid = false } = {}) => {
  const output = new BigUint64Array(out);
  const outObjects = object ? [new Switch.Service()] : [];
  service.dispatchInOut(id, input ?? new ArrayBuffer(0), output.buffer, {
    bufferAttrs: buffers.map(([kind]) => ATTRIBUTES[kind]),
    buffers: buffers.map(([, buffer]) => buffer),
    inSendPid: pid,
    outObjects,
  });
  return object ? outObjects[0] : [...output];
};

/** The result that the work fails with, as the console displays it; an errno; or 'success'. */
globalThis.outcome = (work) => {
  try {
    work();
    return 'success';
  } catch (error) {
    if (error.module === undefined && error.errno === undefined) throw error;
    return error.errno ?? `${2000 + error.module}-${String(error.description).padStart(4, '0')}`;
  }
};

globalThis.readText = (path) => {
  const data = Switch.readFileSync(path);
  return data && new TextDecoder().decode(data);
};
