// Short forms of Switch.Service, for the scripts in services.test.ts. This runs on nx.js.

globalThis.Buffers = { MappedIn: 5, MappedOut: 6, PointerOut: 10, FixedPointerOut: 26 };

/** Sends 32-bit words. Gives the raw reply and the output buffer, or the error as the console shows it. */
globalThis.send = (service, command, words = [], { buffer, ...parameters } = {}) => {
  const reply = new ArrayBuffer(0x20);
  const buffers = buffer && { bufferAttrs: [buffer[0]], buffers: [new Uint8Array(buffer[1]).buffer] };
  try {
    service.dispatchInOut(command, new Uint32Array(words).buffer, reply, { ...buffers, ...parameters });
  } catch (error) {
    return { error: `${2000 + error.module}-${String(error.description).padStart(4, '0')}` };
  }
  return {
    word: new Int32Array(reply)[0],
    reply: new Uint8Array(reply),
    data: buffers && new Uint8Array(buffers.buffers[0]),
  };
};

globalThis.openObject = (service, command, words = []) => {
  const outObjects = [new Switch.Service()];
  service.dispatchIn(command, new Uint32Array(words).buffer, { outObjects });
  return outObjects[0];
};

globalThis.strings = (bytes) => new TextDecoder().decode(bytes).split('\0').filter(Boolean);
