import type { LanguageCode } from '#horizon/sysmodules/settings/languages';

/** The languages of a NACP's titles, in their order there. */
const TITLE_LANGUAGES: readonly LanguageCode[] = [
  'en-US',
  'en-GB',
  'ja',
  'fr',
  'de',
  'es-419',
  'es',
  'it',
  'nl',
  'fr-CA',
  'pt',
  'ru',
  'ko',
  'zh-Hant',
  'zh-Hans',
  'pt-BR',
];

const NEWER_CODES: Record<string, LanguageCode> = { 'zh-CN': 'zh-Hans', 'zh-TW': 'zh-Hant' };

/** Of the titles whose bits are set: the user's language, or else a variant of it, or else the first. */
export function chooseTitle(supported: number, systemLanguage: string): number | undefined {
  const wanted = NEWER_CODES[systemLanguage] ?? systemLanguage;
  const available = TITLE_LANGUAGES.filter((_, index) => supported & (1 << index));
  const chosen =
    available.find((code) => code === wanted) ??
    available.find((code) => code.slice(0, 2) === wanted.slice(0, 2)) ??
    available[0];
  return chosen && TITLE_LANGUAGES.indexOf(chosen);
}
