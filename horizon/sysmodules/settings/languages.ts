import { string } from '../../binary/codec';

/** The console's language codes. The index of each is its number in the Language enumeration. */
export const LANGUAGE_CODES = [
  'ja',
  'en-US',
  'fr',
  'de',
  'it',
  'es',
  'zh-CN',
  'ko',
  'nl',
  'pt',
  'ru',
  'zh-TW',
  'en-GB',
  'fr-CA',
  'es-419',
  'zh-Hans',
  'zh-Hant',
  'pt-BR',
] as const;

export type LanguageCode = (typeof LANGUAGE_CODES)[number];

export const DEFAULT_LANGUAGE: LanguageCode = 'en-US';

/** The console's spelling of a tag that is given in any letter case, if it has that language. */
export function findLanguage(tag: string): LanguageCode | undefined {
  return LANGUAGE_CODES.find((code) => code.toLowerCase() === tag.toLowerCase());
}

/** A code as it travels: its letters in a 64-bit word. */
export const LanguageCodeField = string(8, 8);
