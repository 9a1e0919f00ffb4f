// The system settings of a console that has just been set up in a language. Changes last until the run ends.
import { DEFAULT_LANGUAGE, findLanguage, type LanguageCode } from '#horizon/sysmodules/settings/languages';

const Region = { Japan: 0, Americas: 1, Europe: 2, Australia: 3, HongKongTaiwanKorea: 4, China: 5 } as const;

const KeyboardLayout = {
  Japanese: 0,
  EnglishUs: 1,
  EnglishUsInternational: 2,
  EnglishUk: 3,
  French: 4,
  FrenchCanada: 5,
  Spanish: 6,
  SpanishLatin: 7,
  German: 8,
  Italian: 9,
  Portuguese: 10,
  Russian: 11,
  Korean: 12,
  ChineseSimplified: 13,
  ChineseTraditional: 14,
} as const;

const LOCALES: Record<LanguageCode, [region: number, keyboardLayout: number]> = {
  ja: [Region.Japan, KeyboardLayout.Japanese],
  'en-US': [Region.Americas, KeyboardLayout.EnglishUs],
  fr: [Region.Europe, KeyboardLayout.French],
  de: [Region.Europe, KeyboardLayout.German],
  it: [Region.Europe, KeyboardLayout.Italian],
  es: [Region.Europe, KeyboardLayout.Spanish],
  'zh-CN': [Region.China, KeyboardLayout.ChineseSimplified],
  ko: [Region.HongKongTaiwanKorea, KeyboardLayout.Korean],
  nl: [Region.Europe, KeyboardLayout.EnglishUsInternational],
  pt: [Region.Europe, KeyboardLayout.Portuguese],
  ru: [Region.Europe, KeyboardLayout.Russian],
  'zh-TW': [Region.HongKongTaiwanKorea, KeyboardLayout.ChineseTraditional],
  'en-GB': [Region.Europe, KeyboardLayout.EnglishUk],
  'fr-CA': [Region.Americas, KeyboardLayout.FrenchCanada],
  'es-419': [Region.Americas, KeyboardLayout.SpanishLatin],
  'zh-Hans': [Region.China, KeyboardLayout.ChineseSimplified],
  'zh-Hant': [Region.HongKongTaiwanKorea, KeyboardLayout.ChineseTraditional],
  'pt-BR': [Region.Americas, KeyboardLayout.Portuguese],
};

const LIGHT_THEME = 0;
const SD_CARD_ALBUM = 1;

/** Settings that set:sys reads with Get<Name> and writes with Set<Name>. */
export const PLAIN_DEFAULTS = {
  LockScreenFlag: true,
  ColorSetId: LIGHT_THEME,
  ConsoleInformationUploadFlag: false,
  AutomaticApplicationDownloadFlag: false,
  VibrationMasterVolume: 1,
  QuestFlag: false,
  PrimaryAlbumStorage: SD_CARD_ALBUM,
  Usb30EnableFlag: false,
  NfcEnableFlag: true,
  WirelessLanEnableFlag: true,
  BluetoothEnableFlag: true,
  AutoUpdateEnableFlag: false,
  BatteryPercentageFlag: false,
  KeyboardLayout: KeyboardLayout.EnglishUs as number,
};

export type PlainValues = typeof PLAIN_DEFAULTS;

export interface Values {
  language: LanguageCode;
  region: number;
  nickname: string;
  plain: PlainValues;
}

export function initialValues(tag: string): Values {
  const language = findLanguage(tag) ?? DEFAULT_LANGUAGE;
  const [region, keyboardLayout] = LOCALES[language];
  return { language, region, nickname: 'Atoll', plain: { ...PLAIN_DEFAULTS, KeyboardLayout: keyboardLayout } };
}
