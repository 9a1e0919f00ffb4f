// The renderer's speed, through a whole console, and the memory that a long sound takes.
import path from 'node:path';
import { buildGuest } from '../deploy/build/guest.js';
import { inTurn, type Benchmark, type Figure } from './benchmark';
import { measure, measureAtoll, withFolder } from './measure';

const VOICES = 24;
const SOUND_SECONDS = 120;
/** The voices of many-voices.c. */
const LOOP = Int16Array.from({ length: 22_050 }, (_, index) => (index % 50) * 400 - 10_000);
const rateOf = (voice: number): number => 22_050 + 1000 * voice;

/** Times real time, without the start of the console. */
async function atollSpeed(guest: string, updatesPerSecond: number): Promise<number> {
  const play = async (seconds: number): Promise<number> =>
    (await measureAtoll(guest, ['--', String(seconds), String(updatesPerSecond)])).seconds;
  return (SOUND_SECONDS - 1) / ((await play(SOUND_SECONDS)) - (await play(1)));
}

/** The same loops, resampled by cubic interpolation and mixed into a WAV file. */
function soxSpeed(): Promise<number> {
  return withFolder({ 'loop.s16': new Uint8Array(LOOP.buffer) }, async (folder) => {
    const voices = Array.from({ length: VOICES }, (_, voice) => {
      const effects = `repeat - rate -q 48000 trim 0 ${SOUND_SECONDS}`;
      return `|sox -r ${rateOf(voice)} -c 1 '${path.join(folder, 'loop.s16')}' -p ${effects}`;
    });
    const { seconds } = await measure(['sox', '-D', '-m', ...voices, '-c2', '-b16', path.join(folder, 'mix.wav')]);
    return SOUND_SECONDS / seconds;
  });
}

async function speed(rounds: number, updatesPerSecond: number): Promise<Figure> {
  const guest = await buildGuest('test/audio/many-voices.c');
  const [atoll, values] = await inTurn(rounds, () => atollSpeed(guest, updatesPerSecond), soxSpeed);
  const label = `${VOICES} resampled voices, updated ${updatesPerSecond} times a second`;
  return { label, unit: 'times real time', atoll, peer: { name: 'SoX', values } };
}

async function memory(rounds: number): Promise<Figure> {
  const guest = await buildGuest('test/audio/endless.c');
  const peakIn = (duration: string) => async (): Promise<number> =>
    (await measureAtoll(guest, ['--duration', duration], { samplesMemory: true })).megabytes;
  const [atoll, values] = await inTurn(rounds, peakIn('15m'), peakIn('3m'));
  return { label: 'Peak memory in a tone of 15 minutes', unit: 'MB', atoll, peer: { name: '3 minutes', values } };
}

export const audio: Benchmark = {
  name: 'audio',
  run: async (rounds) => [await speed(rounds, 10), await speed(rounds, 60), await memory(rounds)],
};
