// The software keyboard's messages. It covers the program and returns one text, or runs inline and reports each edit.
import { bool, byteArray, converted, padding, s32, u16, u32, u64Number, type Codec } from '../../binary/codec';
import { struct } from '../../binary/struct';

export const MAX_TEXT_LENGTH = 500;

/** A UTF-16 string that ends at its first zero. */
export function utf16(size: number): Codec<string> {
  return converted(
    byteArray(size, 2),
    (data) => Buffer.from(data).toString('utf16le').split('\0', 1).join(''),
    (text) => Buffer.from(text, 'utf16le'),
  );
}

export const KeyboardType = { NumberPad: 1 } as const;

/** For each bit of `disabledKeys`, the characters that it takes off the keyboard. */
export const DISABLED_CHARACTERS = new Map([
  [1 << 1, / /],
  [1 << 2, /@/],
  [1 << 3, /%/],
  [1 << 4, /\//],
  [1 << 5, /\\/],
  [1 << 6, /\d/],
  // For download codes, and for user names.
  [1 << 7, /[^0-9A-HJ-NP-Y]/],
  [1 << 8, /[@%\\]/],
]);

const KEYS = {
  type: u32,
  _okLabel: padding(18),
  leftSymbol: utf16(2),
  rightSymbol: utf16(2),
  _usesDictionary: bool,
  disabledKeys: u32,
};

export const KeyboardConfig = struct({
  ...KEYS,
  startsAtEnd: u32,
  header: utf16(130),
  _subtitle: padding(258),
  guide: utf16(514),
  maxLength: s32,
  minLength: s32,
  _isPassword: u32,
  _drawType: u32,
  allowsNewLine: bool,
  isUtf8: bool,
  _blursBackground: bool,
  /** In the storage that follows this one. The length counts characters. */
  initialTextOffset: u32,
  initialTextLength: u32,
  _dictionary: padding(8),
  checksText: bool,
});

export const TEXT_SIZE = 0x7d4;

export const KeyboardStatus = { Submitted: 0, Canceled: 1 } as const;

export const KeyboardReply = struct({ status: u32, text: byteArray(TEXT_SIZE) });

export const TextCheckRequest = struct({ size: u64Number, text: byteArray(TEXT_SIZE) }, { packed: true });

export const TextCheckVerdict = { Accept: 0, Refuse: 1, AskUser: 2 } as const;

export const TextCheckReply = struct({ verdict: u32, message: byteArray(TEXT_SIZE) });

/** An inline request is one of these as a u32, and then its argument. */
export const InlineRequest = {
  Finalize: 0x4,
  SetUserWordInfo: 0x6,
  SetCustomizeDic: 0x7,
  Calc: 0xa,
  SetCustomizedDictionaries: 0xb,
  UnsetCustomizedDictionaries: 0xc,
  SetChangedStringV2Flag: 0xd,
  SetMovedCursorV2Flag: 0xe,
} as const;

export const InlineState = { Inactive: 0, Hidden: 1, Shown: 3, Disappearing: 4 } as const;

export const InlineReplyHeader = struct({ state: u32, type: u32 });

export const InlineReply = {
  FinishedInitialize: 0x0,
  StateChanged: 0x1,
  DecidedCancel: 0x6,
  UnsetCustomizeDic: 0xa,
  ReleasedUserWordInfo: 0xb,
  UnsetCustomizedDictionaries: 0xc,
} as const;

/** Replies that start with the text have a type for each encoding. */
export const InlineTextReply = {
  ChangedString: { utf16: 0x2, utf8: 0x7 },
  MovedCursor: { utf16: 0x3, utf8: 0x8 },
  DecidedEnter: { utf16: 0x5, utf8: 0x9 },
  ChangedStringV2: { utf16: 0xd, utf8: 0xf },
  MovedCursorV2: { utf16: 0xe, utf8: 0x10 },
} as const;

export const INLINE_TEXT_SIZE = { utf16: 0x3ec, utf8: TEXT_SIZE } as const;

export const CalcFlag = {
  Initialize: 0x1,
  Appear: 0x4,
  SetText: 0x8,
  SetCursor: 0x10,
  SetUtf8: 0x20,
  UnsetCustomizeDic: 0x40,
  Disappear: 0x80,
  UnsetUserWordInfo: 0x400,
} as const;

const AppearArgument = struct({ ...KEYS, maxLength: s32, minLength: s32, allowsNewLine: bool }, { size: 0x48 });

/** Every setting of the inline keyboard. `flags` says which ones have changed. */
export const CalcArgument = struct(
  {
    _version: u32,
    size: u16,
    _padding: u16,
    flags: u32,
    _highFlags: u32,
    _initializeArgument: padding(8),
    _volume: u32,
    cursor: s32,
    appearance: AppearArgument,
    text: utf16(0x3f4),
    isUtf8: bool,
  },
  { size: 0x4a0 },
);
