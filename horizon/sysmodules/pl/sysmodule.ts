import { bool, s32, u32 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { copyHandle, list, mapped } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';
import { LanguageCodeField } from '../settings/languages';

export const SharedFontType = {
  Standard: 0,
  ChineseSimplified: 1,
  ExtendedChineseSimplified: 2,
  ChineseTraditional: 3,
  Korean: 4,
  NintendoExtended: 5,
} as const;

export const LoadState = { Loading: 0, Loaded: 1 } as const;

export const FONT_MEMORY_SIZE = 0x1100000;

export const IPlatformServiceManager = defineInterface('IPlatformServiceManager', {
  RequestLoad: {
    id: 0,
    in: { type: u32 },
    partial: "Open fonts stand in for Nintendo's, and none of them has the button symbols",
  },
  GetLoadState: { id: 1, in: { type: u32 }, out: { state: u32 } },
  GetSize: { id: 2, in: { type: u32 }, out: { size: u32 } },
  GetSharedMemoryAddressOffset: { id: 3, in: { type: u32 }, out: { offset: u32 } },
  GetSharedMemoryNativeHandle: { id: 4, out: { memory: copyHandle } },
  GetSharedFontInOrderOfPriority: {
    id: 5,
    in: { language: LanguageCodeField },
    out: { isLoaded: bool, count: s32, types: mapped(list(u32)), offsets: mapped(list(u32)), sizes: mapped(list(u32)) },
  },
  GetSharedFontInOrderOfPriorityForSystem: missing(6),
});

export default defineSysmodule({
  name: 'pl',
  launchNext: true,
  ports: { 'pl:u': IPlatformServiceManager, 'pl:s': IPlatformServiceManager },
});
