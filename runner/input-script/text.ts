// Text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark.
import { ScriptError } from './script-error';

/** Stands where bytes were not valid in the encoding. */
const UNDECODABLE = '\ufffd';

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  // Without a mark, UTF-16 shows in the zero byte of its first character, which is ASCII.
  if (first === 0) return 'utf-16be';
  return second === 0 ? 'utf-16le' : 'utf-8';
}

export function decodeFile(data: Uint8Array): string {
  return new TextDecoder(encodingOf(data)).decode(data);
}

/** A legacy code page cannot be told from the others, so text in one is refused rather than guessed at. */
export function checkDecoded(text: string): void {
  if (text.includes(UNDECODABLE) || text.includes('\0')) throw new ScriptError('this is not UTF-8 or UTF-16 text');
}
