// Every file that a user hands over is either read or refused with its cause, whatever has become of it.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WavError, WavReader } from '#horizon/formats/wav';
import { formatSaveRecord, parseSaveRecord, SaveRecordError } from '#horizon/sysmodules/fs/save-record';
import { packageRoot } from '#mesh/installation';
import { RunRequest } from '#proto/console';
import { UsageError } from '../../runner/errors';
import { readInputScript } from '../../runner/input-script/parse';
import { ScriptError } from '../../runner/input-script/script-error';
import { readTagFile } from '../../runner/input-script/tag-file';
import { requestFor } from '../../runner/run/job';
import { readResult, replayRequest } from '../../runner/run/recording';
import { loadSuite } from '../../runner/suite/load';
import { decodeCall } from '../../runner/trace/decode';
import { formatCall } from '../../runner/trace/format';
import { readCalls } from '../../runner/trace/read';
import { scratch } from '../harness/atoll';
import { damagedCopies, fuzzRuns } from '../harness/fuzzing';
import { buildGuest } from '../harness/guests';
import { exefsOf, npdmOf, nroWithAssets, nsoOf, nspOf } from '../harness/packaging';

const app = await buildGuest('test/runner/acts.c');
const stored = (name: string) => readFileSync(path.join(packageRoot, 'test/stored/v1', name));
const [nro, elf, nso] = [readFileSync(app), readFileSync(app.replace(/nro$/, 'elf')), nsoOf(app)];
const unhashedNso = Buffer.from(nso).fill(0b111, 0xc, 0xd);
const assets = { icon: Buffer.alloc(0x100), nacp: Buffer.alloc(0x4000), romfs: Buffer.alloc(0x200) };
const nsp = nspOf(exefsOf(app));

/** As far as a run gets before it starts. */
function openRun(program: string, ...flags: string[]): void {
  RunRequest.encode(requestFor({ app: program, guestArguments: [], flags, steps: [], sd: {} }, 'unused'));
}

function playWav(file: string): void {
  const data = readFileSync(file);
  const wav = new WavReader((to, at) => data.copy(to, 0, Math.min(at, data.length)), data.length);
  expect(wav.samples(-8, 512).every((sample) => Math.abs(sample) <= 1)).toBe(true);
}

function rewriteSaveRecord(file: string): void {
  const record = parseSaveRecord(readFileSync(file, 'utf8'));
  expect(formatSaveRecord(parseSaveRecord(formatSaveRecord(record)))).toBe(formatSaveRecord(record));
}

const beside = (file: string, name: string) => path.join(path.dirname(file), name);

const FORMATS: Record<string, [copies: fc.Arbitrary<Buffer>, open: (file: string) => unknown, refusal?: unknown]> = {
  'assets.nro': [damagedCopies(nroWithAssets(app, assets), [0, 0x80], [nro.length, nro.length + 0x38]), openRun],
  'hashed.nso': [damagedCopies(nso, [0, 0x100]), openRun],
  'unhashed.nso': [damagedCopies(unhashedNso, [0, 0x70], [0x100, nso.length]), openRun],
  'app.npdm': [damagedCopies(npdmOf()), (file) => openRun(beside(file, 'app.nso'))],
  'exefs.nsp': [damagedCopies(nsp, [0, 0x60], [nsp.length - npdmOf().length, nsp.length]), openRun],
  'symbols.elf': [
    damagedCopies(elf, [0, 0x40], [Number(elf.readBigUInt64LE(0x28)), elf.length]),
    (file) => openRun(app, '--elf', file),
  ],
  'heard.wav': [damagedCopies(stored('suite/heard.wav'), [0, 48]), playWav, WavError],
  'save.json': [damagedCopies(stored('saves/0000000000000001/save.json')), rewriteSaveRecord, SaveRecordError],
  'moves.txt': [damagedCopies(stored('input/moves.txt')), readInputScript, ScriptError],
  'tag.json': [damagedCopies(stored('input/figure.json')), readTagFile, ScriptError],
  'atoll.yaml': [damagedCopies(stored('suite/atoll.yaml')), (file) => loadSuite(file)],
  'result.json': [damagedCopies(stored('run/result.json')), (file) => readResult(path.dirname(file))],
  'trace.bin': [
    damagedCopies(stored('run/trace.bin'), [0, 16], [0, stored('run/trace.bin').length]),
    (file) => [...readCalls(path.dirname(file))].map((call) => formatCall(decodeCall(call))),
  ],
  'recording.bin': [
    damagedCopies(stored('run/recording.bin')),
    (file) => RunRequest.encode(replayRequest(path.dirname(file), 'unused')),
  ],
};

test.each(Object.keys(FORMATS))('a damaged %s is read or refused', (name) => {
  const [copies, open, refusal = UsageError] = FORMATS[name]!;
  const neighbours = {
    ...{ 'app.nso': nso, 'rounds.nro': nro, 'card/note.txt': '' },
    ...{ 'figure.json': stored('input/figure.json'), 'heard.wav': stored('suite/heard.wav') },
  };
  const file = path.join(scratch(neighbours), name);
  const seen = new Set<string>();
  const property = fc.property(copies, (copy) => {
    writeFileSync(file, copy);
    try {
      open(file);
      seen.add('read');
    } catch (error) {
      if (!(error instanceof (refusal as typeof Error))) throw error;
      seen.add('refused');
    }
  });
  fc.assert(property, fuzzRuns(200));
  // Damage that is always refused at the door, or never noticed, shows nothing.
  expect(seen).toEqual(new Set(['read', 'refused']));
});
