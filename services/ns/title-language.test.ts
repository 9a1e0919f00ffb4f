import { expect, test } from 'vitest';
import { chooseTitle } from './title-language';

test.each([
  [0xffff, 'de', 4],
  [0xffff, 'zh-CN', 14],
  [0b1001, 'fr-CA', 3],
  [0b0110, 'ko', 1],
  [0, 'en-US', undefined],
])('of the titles %d, a user of %s sees %s', (supported, language, title) => {
  expect(chooseTitle(supported, language)).toBe(title);
});
