// What a clear writes, and to which bits of a texel.
import { floatOf, wordOf, type Registers } from '../engines/registers';
import type { Span } from '../memory/block';
import type { Format } from '../textures/formats';
import { Aspect } from '../vulkan/constants';
import type { Framebuffer, Target } from './framebuffer';
import { Method } from './methods';

const Flag = { Depth: 1, Stencil: 2, FirstColor: 4 } as const;
const ALL_STENCIL_BITS = 0xff;
const COLORS = ['R', 'G', 'B', 'A'];

export interface Clear {
  target: Target;
  aspects: number;
  output: number;
  /** A VkClearValue. */
  value: number[];
  /** Set if Vulkan would clear more than is wanted: the bits of a texel that must keep their value. */
  kept?: Uint8Array | undefined;
}

/** The console saturates integers, and rounds a normalized value that is halfway between two steps down. */
function converted({ numeric, channels }: Format, name: string, word: number): number {
  const bits = channels.find((channel) => channel.name === name)?.bits ?? 32;
  const [mostUnsigned, mostSigned] = [2 ** bits - 1, 2 ** (bits - 1) - 1];
  if (numeric === 'uint') return Math.min(word, mostUnsigned);
  if (numeric === 'sint') return Math.max(-mostSigned - 1, Math.min(word | 0, mostSigned));
  if (numeric !== 'unorm' && numeric !== 'snorm') return word;
  const [least, steps] = numeric === 'unorm' ? [0, mostUnsigned] : [-1, mostSigned];
  return wordOf(Math.ceil(Math.max(least, Math.min(floatOf(word) || 0, 1)) * steps - 0.5) / steps + 0);
}

/** @param maskOf the bits of a channel that are kept */
function keptBits({ bytes, channels }: Format, maskOf: (name: string) => number): Uint8Array | undefined {
  if (channels.every(({ name }) => maskOf(name) === 0)) return undefined;
  const kept = new Uint8Array(bytes);
  for (const { name, shift, bits } of channels) {
    for (let bit = 0; bit < bits; bit++) {
      const at = (shift + bit) >> 3;
      kept[at] = (kept[at] ?? 0) | (((maskOf(name) >>> bit) & 1) << ((shift + bit) & 7));
    }
  }
  return kept;
}

function colorClear(registers: Registers, flags: number, { colors }: Framebuffer): Clear | undefined {
  const output = (flags >>> 6) & 0xf;
  const target = colors[output];
  const isWanted = (name: string): boolean => Boolean(flags & (Flag.FirstColor << COLORS.indexOf(name)));
  if (!target || !COLORS.some(isWanted)) return undefined;
  const { format, hasAlpha } = target;
  const isPadding = (name: string): boolean => name === 'A' && !hasAlpha;
  const value = COLORS.map((name, index) =>
    isPadding(name) ? 0 : converted(format, name, registers.get(Method.ClearColor + index)),
  );
  const kept = keptBits(format, (name) => (isWanted(name) || isPadding(name) ? 0 : ~0));
  return { target, aspects: Aspect.Color, output, value, kept };
}

function depthClear(registers: Registers, flags: number, { depth: target }: Framebuffer): Clear | undefined {
  const isMasked = registers.isOn(Method.ClearControl);
  const keptStencil = isMasked ? ~registers.get(Method.FrontStencilWriteMask) & ALL_STENCIL_BITS : 0;
  const clearsStencil = flags & Flag.Stencil && keptStencil !== ALL_STENCIL_BITS;
  const wanted = (flags & Flag.Depth ? Aspect.Depth : 0) | (clearsStencil ? Aspect.Stencil : 0);
  const aspects = wanted & (target?.format.aspects ?? 0);
  if (!target || !aspects) return undefined;
  const depth = Math.max(0, Math.min(registers.float(Method.ClearDepth) || 0, 1));
  const value = [wordOf(depth), registers.bits(Method.ClearStencil, 0, 8), 0, 0];
  const kept = keptBits(target.format, (name) => (name === 'S' && clearsStencil ? keptStencil : 0));
  return { target, aspects, output: 0, value, kept };
}

export function clearsOf(registers: Registers, flags: number, framebuffer: Framebuffer): Clear[] {
  return [colorClear(registers, flags, framebuffer), depthClear(registers, flags, framebuffer)].flatMap(
    (clear) => clear ?? [],
  );
}

/** Vulkan clears whole texels. So this reads them before and after, and puts the kept bits back. */
export function keepingBits(span: Span, kept: Uint8Array, clear: () => void): void {
  const before = span.read().slice();
  clear();
  const after = span.write();
  for (let at = 0; at < after.length; at++) {
    const mask = kept[at % kept.length] ?? 0;
    after[at] = ((before[at] ?? 0) & mask) | ((after[at] ?? 0) & ~mask);
  }
}
