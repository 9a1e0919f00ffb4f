import { defineResults } from '../result';

export const SettingsResult = defineResults('settings', 105, {
  SettingsItemNotFound: 11,
  InvalidLanguage: 625,
});
