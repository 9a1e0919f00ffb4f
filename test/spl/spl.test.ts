// The keys here are worked out from docs/spl.md, and the expected answers by the openssl command.
import { execFileSync } from 'node:child_process';
import { createHash, generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratch } from '../harness/atoll';
import { evaluate, expectChecksPass, runGuest } from '../harness/guests';

const INVALID_ARGUMENT = 0x41a;
const INVALID_SIZE = 0xc81a;
const UNKNOWN_COMMAND = 0x1ba0a;

const hexOf = (text: string) => Buffer.from(text).toString('hex');
const openssl = (args: string, input: string) =>
  execFileSync('openssl', args.split(' '), { input: Buffer.from(input, 'hex') }).toString('hex');
const root = (label: string) =>
  openssl(`mac -digest SHA256 -macopt hexkey:${hexOf('Atoll spl root 1')} -binary HMAC`, hexOf(label)).slice(0, 32);
const decrypt = (key: string, block: string) => openssl(`enc -d -aes-128-ecb -nopad -K ${key}`, block);
const ctr = (key: string, iv: string, data: string) => openssl(`enc -aes-128-ctr -K ${key} -iv ${iv}`, data);
const cmac = (key: string, data: string) => openssl(`mac -cipher AES-128-CBC -macopt hexkey:${key} -binary CMAC`, data);

const KEK_SOURCE = '000102030405060708090a0b0c0d0e0f';
const SOURCE = 'f0e1d2c3b4a5968778695a4b3c2d1e0f';
// The count carries past the low 64 bits.
const COUNTER = '0123456789abcdeffffffffffffffffe';
const DATA = createHash('shake128', { outputLength: 256 }).update('data').digest('hex').replace(/^../, '01');
const CMAC_SIZES = [0, 1, 15, 16, 17, 32, 255];
const LABEL_DIGEST = createHash('sha256').digest('hex');

const kekFor = (option: number) => decrypt(root(`kek/4/${option}`), KEK_SOURCE);

function seal(use: number, payload: string, deviceId = '00000041544f4c4c') {
  const key = decrypt(kekFor((use << 5) | 1), SOURCE);
  const body = `${payload}${'00'.repeat(8)}${deviceId}`;
  const tag = openssl(`mac -cipher AES-128-GCM -macopt hexkey:${key} -macopt hexiv:${SOURCE} -binary GMAC`, body);
  return SOURCE + ctr(key, SOURCE, body) + tag;
}

describe('through libnx', () => {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const jwk = privateKey.export({ format: 'jwk' });
  const [n, d] = [jwk.n!, jwk.d!].map((part) => Buffer.from(part, 'base64url').toString('hex').padStart(512, '0'));
  let rsa: (options: string, input: string) => string;
  let seen: Record<string, unknown>;

  beforeAll(async () => {
    const folder = scratch({ 'key.pem': privateKey.export({ format: 'pem', type: 'pkcs8' }) });
    rsa = (options, input) => openssl(`pkeyutl -inkey ${path.join(folder, 'key.pem')} ${options}`, input);
    const given = {
      ...{ KEK_SOURCE, SOURCE, COUNTER, DATA, CMAC_SIZES, LABEL_DIGEST, n, d },
      oaep: rsa('-encrypt -pkeyopt rsa_padding_mode:oaep -pkeyopt rsa_oaep_md:sha256', SOURCE),
      ...{ plain: seal(1, DATA), foreign: seal(1, DATA, '0000000000000001'), gcKey: seal(2, d!) },
      ...{ esKey: seal(3, d! + n!), factoryKey: seal(4, d!), certificateKey: seal(6, d! + n!) },
    };
    const script = `
      ${readFileSync(path.join(import.meta.dirname, 'client.js'), 'utf8')}
      const { ${Object.keys(given)} } = ${JSON.stringify(given)};
      const seen = {};
      const kek = (option, generation = 5) => spl('spl:mig', 2, { raw: KEK_SOURCE + word(generation) + word(option), out: 16 });
      const keyFor = (use) => kek((use << 5) | 1) + SOURCE;
      const crypt = (port, engine, data, output = data.length / 2) =>
        spl(port, 15, { raw: COUNTER + engine, inputs: [data], output, isMapped: true });
      const config = (item) => spl('spl:', 0, { raw: word(item), out: 8 });

      seen.served = Object.fromEntries(['spl:', 'spl:mig', 'spl:fs', 'spl:ssl', 'spl:es', 'spl:manu'].map((port) => [
        port,
        [2, 9, 13, 17, 26, 30].filter((command) => spl(port, command) !== ${UNKNOWN_COMMAND}),
      ]));
      spl('spl:', 5, { raw: word(13) + word(0) + word(1) + word(0) });
      seen.config = [config(6), config(8), config(13), config(99), spl('spl:', 5, { raw: word(8).repeat(4) })];
      seen.atmosphere = Switch.version.ams;

      const engine = spl('spl:mig', 21, { out: 4 });
      spl('spl:mig', 3, { raw: kek(0) + SOURCE + engine });
      seen.ctr = [crypt('spl:mig', engine, DATA), crypt('spl:mig', engine, '00'), crypt('spl:mig', engine, DATA, 16)];
      seen.cmacs = CMAC_SIZES.map((size) => spl('spl:mig', 16, { raw: engine, inputs: [DATA.slice(0, 2 * size)], out: 16 }));
      seen.keys = [
        spl('spl:mig', 4, { raw: kek(0) + SOURCE, out: 16 }),
        spl('spl:mig', 14, { raw: SOURCE + word(5) + word(0), out: 16 }),
        spl('spl:fs', 12, { raw: SOURCE + word(5) + word(0), out: 16 }),
      ];
      seen.badKeks = [kek(0, 99), kek(1 << 8), kek(2 << 1), kek(1, 2)];

      const power = (...inputs) => spl('spl:', 1, { inputs, output: 256 });
      seen.powers = [power(DATA, '00010001', n), power(DATA, d, n), power(DATA, d, '00'), power(DATA + '00', d, n)];

      const open = (use, data) => spl('spl:ssl', 13, { raw: keyFor(use), inputs: [data], output: 256 });
      seen.opened = [open(1, plain), open(0, plain), open(1, foreign), open(1, plain.slice(0, 96))];

      const sign = (port, command, modulus) => spl(port, command, { inputs: [DATA, modulus], output: 256 });
      const raw = keyFor(4) + keyFor(5) + word(3);
      const sslKey = spl('spl:manu', 30, { raw, inputs: [factoryKey], output: factoryKey.length / 2 });
      seen.signatures = [sign('spl:ssl', 27, n)];
      spl('spl:ssl', 26, { raw: keyFor(5), inputs: [sslKey] });
      spl('spl:es', 28, { raw: keyFor(6), inputs: [certificateKey] });
      seen.signatures.push(sign('spl:ssl', 27, DATA), sign('spl:ssl', 27, n), sign('spl:es', 29, n));

      spl('spl:fs', 9, { raw: keyFor(2), inputs: [gcKey] });
      seen.gcMessages = [LABEL_DIGEST, SOURCE + SOURCE].map((label) => spl('spl:fs', 10, { inputs: [oaep, n, label], out: 4, output: 16 }));

      spl('spl:es', 17, { raw: keyFor(3), inputs: [esKey] });
      const unwrap = (command) => spl('spl:es', command, { raw: word(5), inputs: [oaep, n, LABEL_DIGEST], out: 16 });
      const fsEngine = spl('spl:fs', 21, { out: 4 });
      seen.prepared = [unwrap(18), spl('spl:es', 20, { raw: SOURCE + word(5), out: 16 }), unwrap(31)].map((accessKey) => {
        spl('spl:fs', 19, { raw: accessKey + fsEngine });
        return crypt('spl:fs', fsEngine, DATA);
      });
      return seen;`;
    seen = (await evaluate(script)).value;
  });

  test('each port has only its own commands', () => {
    expect(seen.served).toEqual({
      'spl:': [],
      'spl:mig': [2],
      'spl:fs': [2, 9],
      'spl:ssl': [2, 13, 26],
      'spl:es': [2, 13, 17],
      'spl:manu': [2, 13, 30],
    });
  });

  test('config items', () => {
    const one = '0100000000000000';
    expect(seen.config).toEqual([one, '4c4c4f5441000000', one, INVALID_ARGUMENT, INVALID_ARGUMENT]);
    expect(seen.atmosphere).toBe('1.7.1');
  });

  test('AES-CTR and CMAC agree with OpenSSL', () => {
    const key = decrypt(kekFor(0), SOURCE);
    expect(seen.ctr).toEqual([ctr(key, COUNTER, DATA), INVALID_SIZE, INVALID_SIZE]);
    expect(seen.cmacs).toEqual(CMAC_SIZES.map((size) => cmac(key, DATA.slice(0, 2 * size))));
  });

  test('keys are derived as documented', () => {
    const generate = (kek: string) => decrypt(decrypt(kek, root('generate')), SOURCE);
    const decryptionKek = decrypt(root('kek/4/0'), root('decrypt'));
    expect(seen.keys).toEqual([generate(kekFor(0)), generate(decryptionKek), decrypt(root('specific/4'), SOURCE)]);
    expect(seen.badKeks).toEqual(new Array(4).fill(INVALID_ARGUMENT));
  });

  const RAW = '-pkeyopt rsa_padding_mode:none';

  test('exponentiation agrees with OpenSSL', () => {
    const powers = [rsa(`-encrypt ${RAW}`, DATA), rsa(`-decrypt ${RAW}`, DATA)];
    expect(seen.powers).toEqual([...powers, INVALID_ARGUMENT, INVALID_SIZE]);
  });

  test('sealed data opens only for its use and on its console', () => {
    expect(seen.opened).toEqual([DATA, INVALID_ARGUMENT, INVALID_ARGUMENT, INVALID_SIZE]);
  });

  test('an imported key signs, once it is there and only with its own modulus', () => {
    const signature = rsa(`-decrypt ${RAW}`, DATA);
    expect(seen.signatures).toEqual([INVALID_ARGUMENT, INVALID_ARGUMENT, signature, signature]);
  });

  test("OpenSSL's OAEP is unwrapped", () => {
    expect(seen.gcMessages).toEqual([`10000000${SOURCE}`, 0xcc1a]);
    const keys = ['title', 'title', 'archive'].map((kind) => decrypt(root(`es/${kind}/4`), SOURCE));
    expect(seen.prepared).toEqual(keys.map((key) => ctr(key, COUNTER, DATA)));
  });
});

test('engines and shared data keep their rules, and random bytes follow the seed', async () => {
  const randoms = [];
  for (const seed of ['1', '1', '2']) {
    const run = await runGuest('test/spl/engines.c', { flags: ['--seed', seed] });
    expectChecksPass(run);
    randoms.push(/random (\w+)/.exec(run.log)![1]);
  }
  expect(randoms[1]).toBe(randoms[0]);
  expect(randoms[2]).not.toBe(randoms[0]);
});
