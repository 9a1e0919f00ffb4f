// The NRRs and NROs of one process. As under Atmosphère's default settings, an NRR needs no signature.
import { createHash } from 'node:crypto';
import { decode, type Value } from '#horizon/binary/codec';
import { NroHeader } from '#horizon/formats/nro';
import type { ReceivedHandle } from '#horizon/ipc/handles';
import { codeOf } from '#horizon/result';
import { RoResult } from '#horizon/results/ro';
import { PAGE_SIZE } from '#horizon/svc/memory';
import { NrrHeader } from '#horizon/sysmodules/ro/sysmodule';
import type { AddressRange } from '#proto/sysmodule';
import type { Mapping, ProcessCode } from '#runtime/process-code';

const MAX_NRRS = 0x40;
const MAX_NROS = 0x40;
const HASH_SIZE = 32;
const CHUNK_SIZE = 4 << 20;
/** With this flag the first page holds only the header, and is not executable. */
const ALIGNED_HEADER = 1;

interface LoadedNro extends Mapping {
  buildId: Uint8Array;
}

function checkLayout(header: Value<typeof NroHeader>, imageSize: number, bssSize: number): void {
  const { text, rodata, data } = header;
  const ends = [text, rodata, data].map(({ offset, size }) => offset + size);
  const isContiguous = [0, ...ends].join() === [text.offset, rodata.offset, data.offset, imageSize].join();
  const isAsGiven = header.magic === 'NRO0' && header.size === imageSize && header.bssSize === bssSize;
  if (!isAsGiven || !isContiguous || ends.some((end) => end % PAGE_SIZE !== 0)) throw RoResult.InvalidNro;
}

export class ProcessModules {
  readonly processId: number;
  /** By the address of their source. */
  private readonly nrrs = new Map<number, Mapping & { hashes: AddressRange }>();
  /** By the address that they run at. */
  private readonly nros = new Map<number, LoadedNro>();

  constructor(
    private readonly code: ProcessCode,
    private readonly handle: ReceivedHandle,
  ) {
    this.processId = code.processId;
  }

  list(): LoadedNro[] {
    return [...this.nros.values()];
  }

  async register(source: AddressRange): Promise<void> {
    if (this.nrrs.size >= MAX_NRRS) throw RoResult.TooManyNrr;
    await this.mapFor([source], async (mapping) => {
      const header = decode(NrrHeader, await this.code.read(mapping.address, NrrHeader.size));
      if (header.magic !== 'NRR0') throw RoResult.InvalidNrr;
      if (header.size !== source.size) throw RoResult.InvalidSize;
      const hashes = { address: mapping.address + header.hashesOffset, size: header.hashCount * HASH_SIZE };
      if (header.hashesOffset + hashes.size > source.size) throw RoResult.InvalidNrr;
      this.nrrs.set(source.address, { ...mapping, hashes });
    });
  }

  async unregister(address: number): Promise<void> {
    const nrr = this.nrrs.get(address);
    if (!nrr) throw RoResult.NotRegistered;
    this.nrrs.delete(address);
    await this.code.unmap(nrr);
  }

  /** Returns the address of the module. */
  async load(image: AddressRange, bss: AddressRange): Promise<number> {
    if (this.nros.size >= MAX_NROS) throw RoResult.TooManyNro;
    return this.mapFor(bss.size > 0 ? [image, bss] : [image], async (mapping) => {
      const header = decode(NroHeader, await this.code.read(mapping.address, NroHeader.size));
      const { buildId, flags, rodata, data } = header;
      checkLayout(header, image.size, bss.size);
      if (!(await this.isListed({ address: mapping.address, size: image.size }))) throw RoResult.NotAuthorized;
      if (this.list().some((other) => Buffer.compare(other.buildId, buildId) === 0)) throw RoResult.AlreadyLoaded;
      const textOffset = flags & ALIGNED_HEADER ? PAGE_SIZE : 0;
      await this.code.install(mapping, { textOffset, rodataOffset: rodata.offset, dataOffset: data.offset, buildId });
      this.nros.set(mapping.address, { ...mapping, buildId });
    });
  }

  async unload(address: number): Promise<void> {
    const nro = this.nros.get(address);
    if (!nro) throw RoResult.NotLoaded;
    this.nros.delete(address);
    await this.code.unmap(nro);
  }

  /** As on the console, the NROs stay. */
  async close(): Promise<void> {
    await Promise.all([...this.nrrs.values()].map((nrr) => this.code.unmap(nrr).catch(codeOf)));
    this.handle.close();
  }

  /** Maps memory for `use`, and gives it back if that throws. */
  private async mapFor(sources: AddressRange[], use: (mapping: Mapping) => Promise<void>): Promise<number> {
    const mapping = await this.code.map(sources);
    try {
      await use(mapping);
      return mapping.address;
    } catch (thrown) {
      await this.code.unmap(mapping);
      throw thrown;
    }
  }

  private async isListed(image: AddressRange): Promise<boolean> {
    const hash = createHash('sha256');
    for await (const chunk of this.chunksOf(image)) hash.update(chunk);
    const digest = hash.digest();
    for (const { hashes } of this.nrrs.values()) {
      for await (const chunk of this.chunksOf(hashes)) {
        for (let at = 0; at < chunk.length; at += HASH_SIZE)
          if (digest.compare(chunk, at, at + HASH_SIZE) === 0) return true;
      }
    }
    return false;
  }

  private async *chunksOf({ address, size }: AddressRange): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < size; at += CHUNK_SIZE) yield this.code.read(address + at, Math.min(CHUNK_SIZE, size - at));
  }
}
