import { defineResults } from '../result';

export const NsResult = defineResults('ns', 16, {
  ApplicationControlDataNotFound: 50,
  BufferNotEnough: 120,
  ApplicationLanguageNotFound: 300,
});
