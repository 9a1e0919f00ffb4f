// Finds what a program's resources are at the moment of a draw or a dispatch, and turns them into descriptors.
import { alignUp } from '#horizon/binary/codec';
import { PAGE_SIZE } from '#horizon/svc/memory';
import { bits, type Registers } from '../engines/registers';
import type { AddressSpace } from '../memory/address-space';
import type { Span } from '../memory/block';
import { TEXTURE_BANK, type ConstantAddress, type FixedState, type ImageUse, type TextureUse } from '../shader';
import type { Texture } from '../textures/descriptor-cache';
import type { Surface } from '../textures/surface';
import { HEADER_SIZE } from '../textures/texture-header';
import type { LayoutBinding } from '../vulkan/addon';
import { Descriptor, STAGE_BITS } from '../vulkan/constants';
import { DESCRIPTOR_WORDS } from '../vulkan/recorder';
import type { BufferRange } from '../vulkan/stream';
import { enclosing } from './buffers';
import type { Host } from './host';
import type { BoundProgram } from './programs';

export const MAX_CONSTANT_BUFFER_SIZE = 0x10000;
const NOTHING = new Uint8Array();

/** The 3D and compute engines both have these methods. The bank is the constant buffer that holds texture handles. */
const PoolMethod = { Samplers: 0x557, Headers: 0x55d, Bank: 0x982 } as const;

export interface ConstantBank {
  address: number;
  size: number;
}

/** The resources of all stages of one command. */
export class Bindings {
  readonly stages: StageBindings[] = [];
  readonly descriptors: number[] = [];
  readonly written: { claim(): void }[] = [];
  readonly sampled: Surface[] = [];
  /** Tells apart commands that need different shader modules. */
  key = '';
  private bindingCount = 0;

  /** @param linksSamplers whether a texture's sampler has the same index as its header */
  constructor(
    readonly host: Host,
    readonly space: AddressSpace,
    readonly registers: Registers,
    readonly linksSamplers: boolean,
  ) {}

  add(bound: BoundProgram, banks: (ConstantBank | undefined)[]): StageBindings {
    this.key += ` ${bound.id}`;
    const stage = new StageBindings(this, bound, banks, this.bindingCount);
    this.stages.push(stage);
    this.bindingCount += bound.program.resources.bindingCount;
    return stage;
  }

  /** Comes once the command is recorded. */
  commit(): void {
    for (const copy of this.written) copy.claim();
  }
}

export class StageBindings {
  private readonly textures: (Texture | undefined)[];
  private readonly images: (Texture | undefined)[];
  private readonly start: number;
  private readonly end: number;

  constructor(
    private readonly all: Bindings,
    readonly bound: BoundProgram,
    private readonly banks: (ConstantBank | undefined)[],
    private readonly firstBinding: number,
  ) {
    const { constantBuffers, globalBuffers, textures, images, runawayBinding } = bound.program.resources;
    this.start = all.descriptors.length;
    for (const { binding, bank, size } of constantBuffers) {
      this.putBuffer(binding, Descriptor.UniformBuffer, this.constants(bank, size));
    }
    if (globalBuffers.length > 0) this.bindGlobalBuffers();
    this.textures = textures.map((use) => this.bindTexture(use));
    this.images = images.map((use) => this.bindTexture(use));
    if (runawayBinding !== undefined) {
      this.putBuffer(runawayBinding, Descriptor.StorageBuffer, all.host.runaway.bufferFor(bound));
    }
    this.end = all.descriptors.length;
  }

  layout(): LayoutBinding[] {
    const words = this.all.descriptors.slice(this.start, this.end);
    return Array.from({ length: words.length / DESCRIPTOR_WORDS }, (_, index) => {
      const [binding = 0, type = 0] = words.slice(index * DESCRIPTOR_WORDS);
      return { binding, type, stage: STAGE_BITS[this.bound.stage] };
    });
  }

  state(): Pick<FixedState, 'firstBinding' | 'textures' | 'images'> {
    const shapeOf = (texture: Texture | undefined): Texture['shape'] | undefined => texture?.shape;
    return { firstBinding: this.firstBinding, textures: this.textures.map(shapeOf), images: this.images.map(shapeOf) };
  }

  private bankAt(index: number): ConstantBank | undefined {
    return this.banks[index === TEXTURE_BANK ? this.all.registers.bits(PoolMethod.Bank, 0, 5) : index];
  }

  private constants(index: number, used: number): BufferRange {
    const { host, space } = this.all;
    const bank = this.bankAt(index);
    const span = bank?.size ? space.find(bank.address, Math.min(bank.size, used)) : undefined;
    if (!span) return host.stream.copyOf(NOTHING);
    const { buffer, offset } = host.buffers.snapshot(span);
    return { buffer, offset, size: alignUp(span.size, 16) };
  }

  private word({ bank: index, offset }: ConstantAddress, skip = 0): number {
    const bank = this.bankAt(index);
    const span = bank && offset + skip < bank.size ? this.all.space.find(bank.address + offset + skip, 4) : undefined;
    span?.settle();
    return span?.block.words[span.offset >>> 2] ?? 0;
  }

  private bindGlobalBuffers(): void {
    const { host, space } = this.all;
    const { bufferAlignment, maxStorageBufferSize } = host.device.facts;
    const uses = this.bound.program.resources.globalBuffers.map((use) => {
      const address = this.word(use.pointer) + this.word(use.pointer, 4) * 2 ** 32;
      // Constant buffers that are reached by address come without a size.
      const size = this.word(use.pointer, 8) || MAX_CONSTANT_BUFFER_SIZE;
      // The hardware knows nothing of that size, so what a shader reaches just past it works too.
      const [start, end] = [address - (address % bufferAlignment), alignUp(address + size, PAGE_SIZE)];
      return { ...use, span: space.find(start, Math.min(end - start, maxStorageBufferSize)) };
    });
    // Buffers that overlap must be parts of one copy, or a shader would not see its own writes.
    const spans = uses.flatMap(({ span }) => span ?? []);
    const copies = uses.flatMap(({ span, written }) => (span && written ? [enclosing(span, spans)] : []));
    const writable = [...new Map(copies.map((span) => [span.key, span])).values()].map((at) =>
      host.buffers.writable(at),
    );
    this.all.written.push(...writable);
    for (const { binding, span } of uses) {
      const copy = span && writable.find((candidate) => candidate.span.contains(span));
      const range = span ? (copy?.rangeOf(span) ?? this.readOnly(span)) : host.stream.copyOf(NOTHING);
      this.putBuffer(binding, Descriptor.StorageBuffer, range);
    }
  }

  private readOnly(span: Span): BufferRange {
    const { buffers } = this.all.host;
    const { buffer, offset } = buffers.pending(span)?.rangeOf(span) ?? buffers.snapshot(span);
    return { buffer, offset, size: span.size };
  }

  private bindTexture(use: TextureUse | ImageUse): Texture | undefined {
    const { host, space, registers, linksSamplers } = this.all;
    const handle = use.handle.reduce((all, part) => all | this.word(part), 0);
    const header = registers.address(PoolMethod.Headers) + bits(handle, 0, 20) * HEADER_SIZE;
    const texture = host.descriptors.texture(space, header, use);
    this.all.key += `/${texture?.shapeKey}`;
    if (!texture) return undefined;
    const { source } = texture;
    const isSampled = 'compares' in use;
    const isWritten = !isSampled && use.written;

    if ('texels' in source) {
      const copy = isWritten ? host.buffers.writable(source.texels) : undefined;
      if (copy) this.all.written.push(copy);
      const range = copy?.rangeOf(source.texels) ?? this.readOnly(source.texels);
      const view = host.stream.transient(host.device.createBufferView({ ...range, format: texture.format.vulkan }));
      this.put(use.binding, isSampled ? Descriptor.UniformTexels : Descriptor.StorageTexels, view);
      return texture;
    }
    const { surface, view } = source;
    surface.refresh();
    if (surface.isMultisampled && !surface.isOwner)
      host.report('multisampled textures that the GPU drew in another shape');
    (isWritten ? this.all.written : this.all.sampled).push(surface);
    if (isSampled) {
      const index = linksSamplers ? bits(handle, 0, 20) : bits(handle, 20, 12);
      const address = registers.address(PoolMethod.Samplers) + index * HEADER_SIZE;
      this.put(use.binding, Descriptor.Texture, view, host.descriptors.sampler(space, address, texture, use));
    } else {
      this.put(use.binding, Descriptor.StorageImage, view);
    }
    return texture;
  }

  private putBuffer(binding: number, type: Descriptor, { buffer, offset, size }: BufferRange): void {
    this.put(binding, type, buffer, offset, size);
  }

  private put(binding: number, type: Descriptor, id: number, second = 0, third = 0): void {
    this.all.descriptors.push(this.firstBinding + binding, type, id, second, third);
  }
}
