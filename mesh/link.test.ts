import net from 'node:net';
import { expect, test } from 'vitest';
import './link';

test("the quick isIPv6 that links install answers as Node's own", () => {
  const texts = [
    '::',
    '::1',
    '1::',
    'fe80::1%eth0',
    '::ffff:10.0.0.1',
    '1:2:3:4:5:6:7:8',
    '10.0.0.1:80',
    ':',
    'a:b:c',
    '',
  ];
  expect(texts.filter((text) => net.isIPv6(text))).toEqual(texts.filter((text) => net.isIP(text) === 6));
});
