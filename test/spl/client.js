// Sends spl commands through libnx's marshalling. This runs on nx.js; all data is in hexadecimal.

const sessions = {};
const bytes = (hex) => Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16)).buffer;
const hex = (data) => [...new Uint8Array(data)].map((byte) => byte.toString(16).padStart(2, '0')).join('');

/** Gives the raw output followed by the output buffer, or else the result as a number. */
globalThis.spl = (port, command, { raw = '', out = 0, inputs = [], output, isMapped = false } = {}) => {
  const transfer = isMapped ? 0x44 : 0x08;
  const outputs = output === undefined ? [] : [new ArrayBuffer(output)];
  const bufferAttrs = [...outputs.map(() => transfer | 2), ...inputs.map(() => transfer | 1)];
  const buffers = [...outputs, ...inputs.map(bytes)];
  const rawOutput = new ArrayBuffer(out);
  try {
    sessions[port] ??= new Switch.Service(port);
    sessions[port].dispatchInOut(command, bytes(raw), rawOutput, { bufferAttrs, buffers });
  } catch (error) {
    return error.value;
  }
  return [rawOutput, ...outputs].map(hex).join('');
};

globalThis.word = (value) => hex(Uint32Array.of(value).buffer);
