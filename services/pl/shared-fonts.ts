import type { MemoryHandle } from '#horizon/ipc/handles';
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import {
  FONT_MEMORY_SIZE,
  LoadState,
  SharedFontType,
  type IPlatformServiceManager,
} from '#horizon/sysmodules/pl/sysmodule';
import type { System } from '#runtime/system';
import { FONT_FILES, readFont, type FontFile } from './font-files';

type In = Inputs<typeof IPlatformServiceManager>;
type Out = Outputs<typeof IPlatformServiceManager>;

interface Placement {
  offset: number;
  size: number;
}

const NO_FONT: Placement = { offset: 0, size: 0 };

const SIMPLIFIED = [SharedFontType.ChineseSimplified, SharedFontType.ExtendedChineseSimplified];

/** The fonts that a language puts ahead of the others. */
const PREFERRED_FONTS = new Map<string, number[]>([
  ['zh-CN', SIMPLIFIED],
  ['zh-Hans', SIMPLIFIED],
  ['zh-TW', [SharedFontType.ChineseTraditional]],
  ['zh-Hant', [SharedFontType.ChineseTraditional]],
  ['ko', [SharedFontType.Korean]],
]);

/** A font is megabytes, and many programs map the memory without using one. So each is written when first asked about. */
export class SharedFonts implements Handler<typeof IPlatformServiceManager> {
  private readonly memory: MemoryHandle;
  private readonly loaded = new Map<FontFile, Placement>();

  constructor(system: System) {
    this.memory = system.createSharedMemory(FONT_MEMORY_SIZE);
  }

  requestLoad({ type }: In['RequestLoad']): void {
    this.load(type);
  }

  getLoadState({ type }: In['GetLoadState']): Out['GetLoadState'] {
    return { state: this.load(type) === NO_FONT ? LoadState.Loading : LoadState.Loaded };
  }

  getSize({ type }: In['GetSize']): Out['GetSize'] {
    return this.load(type);
  }

  getSharedMemoryAddressOffset({ type }: In['GetSharedMemoryAddressOffset']): Out['GetSharedMemoryAddressOffset'] {
    return this.load(type);
  }

  getSharedMemoryNativeHandle(): Out['GetSharedMemoryNativeHandle'] {
    return { memory: this.memory };
  }

  getSharedFontInOrderOfPriority(input: In['GetSharedFontInOrderOfPriority']): Out['GetSharedFontInOrderOfPriority'] {
    const order = new Set([...(PREFERRED_FONTS.get(input.language) ?? []), ...FONT_FILES.keys()]);
    const types = [...order].slice(0, Math.min(input.typesCapacity, input.offsetsCapacity, input.sizesCapacity));
    const fonts = types.map((type) => this.load(type));
    return {
      isLoaded: true,
      count: types.length,
      types,
      offsets: fonts.map(({ offset }) => offset),
      sizes: fonts.map(({ size }) => size),
    };
  }

  private load(type: number): Placement {
    const file = FONT_FILES.get(type);
    if (!file) return NO_FONT;
    let placement = this.loaded.get(file);
    if (!placement) {
      const data = readFont(file);
      this.memory.write(file.offset, data);
      this.loaded.set(file, (placement = { offset: file.offset, size: data.length }));
    }
    return placement;
  }
}
