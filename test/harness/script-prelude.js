// What the scripts of `evaluate` in guests.ts can use. This runs on nx.js.

globalThis.sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

globalThis.nextFrame = () => new Promise((resolve) => requestAnimationFrame(resolve));

/** Writes a line to guest.log. nx.js has no debug output of its own, so this sends lm a packet with one text chunk. */
globalThis.say = (() => {
  let logger;
  return (line) => {
    if (!logger) {
      const outObjects = [new Switch.Service()];
      new Switch.Service('lm').dispatchIn(0, new ArrayBuffer(8), { inSendPid: true, outObjects });
      logger = outObjects[0];
    }
    const text = new TextEncoder().encode(line).subarray(0, 127);
    const header = new Uint8Array(24);
    header[16] = 7;
    header[20] = text.length + 2;
    const packet = new Uint8Array([...header, 2, text.length, ...text]);
    logger.dispatch(0, { bufferAttrs: [0x21], buffers: [packet.buffer] });
  };
})();

globalThis.evaluate = async (body) => {
  let outcome;
  try {
    outcome = { value: await body() };
  } catch (error) {
    outcome = { error: `${error}\n${error?.stack}` };
  }
  const json = JSON.stringify(outcome, (_, value) => (typeof value === 'bigint' ? String(value) : value));
  Switch.writeFileSync('sdmc:/evaluated.json', json);
  Switch.exit();
};
