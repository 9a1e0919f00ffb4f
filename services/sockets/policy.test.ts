import { describe, expect, it } from 'vitest';
import { parseAddress } from '#horizon/sysmodules/sockets/address';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import { normalizeName } from '#horizon/sysmodules/sockets/host-name';
import { NetworkMode } from '#proto/network';
import { checkEndpoint, checkName } from './policy';

const { OFF, LOCAL, HOST } = NetworkMode;
const MODES = [OFF, LOCAL, HOST];
const at = (address: string, port = 80) => ({ address: parseAddress(address)!, port });

describe('addresses', () => {
  it.each([
    ['127.0.0.1', [Errno.ECONNREFUSED, undefined, undefined]],
    ['127.255.0.9', [Errno.ECONNREFUSED, undefined, undefined]],
    ['10.1.2.3', [Errno.ENETUNREACH, Errno.ENETUNREACH, undefined]],
    ['203.0.113.7', [Errno.ENETUNREACH, Errno.ENETUNREACH, undefined]],
    ['169.253.255.255', [Errno.ENETUNREACH, Errno.ENETUNREACH, undefined]],
    ['169.255.0.0', [Errno.ENETUNREACH, Errno.ENETUNREACH, undefined]],
    ['169.254.0.0', MODES.map(() => Errno.EHOSTUNREACH)],
    ['169.254.169.254', MODES.map(() => Errno.EHOSTUNREACH)],
    ['0.0.0.0', MODES.map(() => Errno.EHOSTUNREACH)],
    ['0.1.2.3', MODES.map(() => Errno.EHOSTUNREACH)],
  ])('%s, when off, local and host', (address, expected) => {
    expect(MODES.map((mode) => checkEndpoint(mode, at(address))?.errno)).toEqual(expected);
  });

  it("refuses Atoll's own ports by any loopback address, and no others", () => {
    const reserved = [at('127.0.0.1', 4000), at('10.0.0.5', 4222)];
    const errnoFor = (address: string, port: number) => checkEndpoint(HOST, at(address, port), reserved)?.errno;
    expect(errnoFor('127.0.0.1', 4000)).toBe(Errno.ECONNREFUSED);
    expect(errnoFor('127.9.9.9', 4000)).toBe(Errno.ECONNREFUSED);
    expect(errnoFor('10.0.0.5', 4222)).toBe(Errno.ECONNREFUSED);
    expect(errnoFor('127.0.0.1', 4222)).toBeUndefined();
    expect(errnoFor('10.0.0.5', 4000)).toBeUndefined();
  });

  it('names a flag only if one would help', () => {
    expect(checkEndpoint(OFF, at('127.0.0.1'))?.message).toContain('--net local');
    expect(checkEndpoint(LOCAL, at('10.1.2.3'))?.message).toBe('10.1.2.3:80: --net host reaches other hosts');
    expect(checkEndpoint(LOCAL, at('169.254.1.1'))?.message).not.toContain('--');
  });
});

describe('names', () => {
  const isRefused = (mode: NetworkMode, name: string, isListed: boolean) => {
    const normalized = normalizeName(name);
    return normalized === undefined || checkName(mode, normalized, isListed) !== undefined;
  };

  it.each([
    'nintendo.com',
    'ctest.cdn.nintendo.net',
    'Accounts.NINTENDO.com.',
    'www.nintendo.co.jp',
    'a.nintendoswitch.com.cn',
    'conntest.nintendowifi.net',
    'www.nintendo-europe.com',
    // The host's resolver would fold these to nintendo.com.
    'ｎintendo.com',
    'nintendo。com',
    'nintendo.com ',
    'nintendo.com..',
  ])('never resolves %j, even when listed', (name) => {
    expect(MODES.map((mode) => isRefused(mode, name, true))).toEqual([true, true, true]);
  });

  it.each(['example.org', 'notnintendo.com', 'nintendo.example.org'])('follows the mode for %s', (name) => {
    expect(MODES.map((mode) => isRefused(mode, name, false))).toEqual([true, true, false]);
    expect(MODES.map((mode) => isRefused(mode, name, true))).toEqual([true, false, false]);
  });

  it('names the flags that would resolve a name', () => {
    expect(checkName(LOCAL, 'a.test', false)?.message).toBe('a.test: --resolve a.test=IP or --net host resolves it');
  });
});
