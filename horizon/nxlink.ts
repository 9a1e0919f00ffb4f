// nxlink is the tool that sends a program to the console, and then listens for its standard output.

/** Atoll's stand-in for it is on the loopback, which is there in every network mode, at an address of its own. */
export const NXLINK_HOST = { address: 0x7f004e58, port: 28771 } as const;

/** libnx takes a last argument that ends so out of argv, and keeps the address that it starts with. */
export const NXLINK_SUFFIX = '_NXLINK_';

/** The address is an `in_addr`, printed as the little-endian number that it is in memory. */
export function nxlinkArgument(): string {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(NXLINK_HOST.address);
  return `${bytes.toString('hex')}${NXLINK_SUFFIX}`;
}
