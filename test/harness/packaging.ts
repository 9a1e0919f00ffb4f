// Wraps a test guest, which is built as an NRO, in the other executable formats.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { compressBlock, compressBound } from 'lz4js';
import { generousCapabilities } from '#horizon/svc/capabilities';

function words(...values: number[]): Buffer {
  return Buffer.from(new Uint32Array(values).buffer);
}

function compress(data: Buffer): Buffer | undefined {
  const block = new Uint8Array(compressBound(data.length));
  const size = compressBlock(data, block, 0, data.length, new Uint32Array(1 << 16));
  return size > 0 ? Buffer.from(block.subarray(0, size)) : undefined;
}

export function nroWithAssets(
  nroFile: string,
  { icon, nacp, romfs }: Record<'icon' | 'nacp' | 'romfs', Buffer>,
): Buffer {
  let end = 0x38;
  const extents = [icon, nacp, romfs].map(({ length }) => words((end += length) - length, 0, length, 0));
  return Buffer.concat([readFileSync(nroFile), Buffer.from('ASET'), words(0), ...extents, icon, nacp, romfs]);
}

/** With compressed and hashed segments. */
export function nsoOf(nroFile: string): Buffer {
  const nro = readFileSync(nroFile);
  const header = Buffer.alloc(0x100);
  header.write('NSO0');
  header.writeUInt32LE(nro.readUInt32LE(0x38), 0x3c);
  nro.copy(header, 0x40, 0x40, 0x60);
  let fileOffset = header.length;
  const segments = [0, 1, 2].map((index) => {
    const [offset, size] = [nro.readUInt32LE(0x20 + 8 * index), nro.readUInt32LE(0x24 + 8 * index)];
    const plain = nro.subarray(offset, offset + size);
    const stored = compress(plain) ?? plain;
    header[0xc]! |= (stored === plain ? 0b1000 : 0b1001) << index;
    words(fileOffset, offset, size).copy(header, 0x10 + 0x10 * index);
    header.writeUInt32LE(stored.length, 0x60 + 4 * index);
    createHash('sha256')
      .update(plain)
      .digest()
      .copy(header, 0xa0 + 0x20 * index);
    fileOffset += stored.length;
    return stored;
  });
  return Buffer.concat([header, ...segments]);
}

export interface NpdmOptions {
  name?: string;
  programId?: bigint;
  is64Bit?: boolean;
  /** 0: 32 bits, 1: 36 bits, 2: 32 bits without an alias region, 3: 39 bits. */
  addressSpace?: number;
  systemResourceSize?: number;
  /** Every priority from 24, all four cores and every SVC, unless given. */
  capabilities?: number[];
  forbiddenSvcs?: number[];
  usedServices?: string[];
  hostedServices?: string[];
}

export function npdmOf(options: NpdmOptions = {}): Buffer {
  const { name = 'test', programId = 0x0100000000abc000n, is64Bit = true, addressSpace = 3 } = options;
  const { usedServices = ['*'], hostedServices = [], forbiddenSvcs = [], systemResourceSize = 0 } = options;
  const { capabilities = generousCapabilities({ priorities: [24, 63], lastCore: 3 }) } = options;
  const forbid = (word: number, id: number) =>
    (word & 0x1f) === 0xf && word >>> 29 === Math.floor(id / 24) ? word & ~(1 << (5 + (id % 24))) : word;
  const capabilityWords = words(...capabilities.map((word) => forbiddenSvcs.reduce(forbid, word)));
  const entry = (flag: number) => (service: string) =>
    Buffer.from([flag | (service.length - 1), ...Buffer.from(service)]);
  const services = Buffer.concat([...usedServices.map(entry(0)), ...hostedServices.map(entry(0x80))]);

  const aci = Buffer.alloc(0x40);
  aci.write('ACI0');
  aci.writeBigUInt64LE(programId, 0x10);
  words(aci.length + capabilityWords.length, services.length, aci.length, capabilityWords.length).copy(aci, 0x28);
  const meta = Buffer.alloc(0x80);
  meta.write('META');
  meta.set([Number(is64Bit) | (addressSpace << 1), 0, 44, 0], 0xc);
  words(systemResourceSize, 0, 0x40000).copy(meta, 0x14);
  meta.write(name, 0x20);
  words(meta.length, aci.length + capabilityWords.length + services.length).copy(meta, 0x70);
  return Buffer.concat([meta, aci, capabilityWords, services]);
}

export function nspOf(files: Record<string, Uint8Array>): Buffer {
  const names = Buffer.from(Object.keys(files).join('\0') + '\0');
  let [offset, nameOffset] = [0, 0];
  const entries = Object.entries(files).map(([name, { length }]) => {
    const entry = words(offset, 0, length, 0, nameOffset, 0);
    offset += length;
    nameOffset += name.length + 1;
    return entry;
  });
  return Buffer.concat([
    Buffer.from('PFS0'),
    words(entries.length, names.length, 0),
    ...entries,
    names,
    ...Object.values(files),
  ]);
}

/** The files of an exefs: for a folder made with `scratch`, or for `nspOf`. */
export function exefsOf(nroFile: string, options?: NpdmOptions): Record<string, Uint8Array> {
  return { main: nsoOf(nroFile), 'main.npdm': npdmOf(options) };
}
