// Work as an nx.js script, which marks its beginning and its end on the SD card.
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import * as nro from '@tootallnate/nro';
import * as romfs from '@tootallnate/romfs';
import { dependencyPath } from '#mesh/installation';
import { withFolder, type Measurement } from './measure';

export interface ScriptMeasurement extends Measurement {
  /** Between the marks, so without start-up and exit. */
  workSeconds: number;
}

export type Emulator = (app: string, sdCard: string) => Promise<Measurement>;

export const canvasFrames = (count: number): string => `
  const context = screen.getContext('2d');
  for (let frame = 0; frame < ${count}; frame++) {
    context.fillStyle = 'hsl(' + frame + ', 80%, 50%)';
    context.fillRect(0, 0, 1280, 720);
    await new Promise(requestAnimationFrame);
  }`;

export const smallFiles = (count: number): string => `
  for (let file = 0; file < ${count}; file++) Switch.writeFileSync('sdmc:/files/' + file, 'x'.repeat(500));
  for (let file = 0; file < ${count}; file++) Switch.readFileSync('sdmc:/files/' + file);`;

/** yuzu gives a program no path to itself, so the script has to be in the romfs. */
export async function pack(work: string, assets: Record<string, Blob> = {}): Promise<Uint8Array> {
  const mark = (name: string): string => `Switch.writeFileSync('sdmc:/${name}', 'yes');`;
  const script = `(async () => {${mark('begun')}${work}\n${mark('done')}})().finally(() => Switch.exit());`;
  const runtime = path.join(path.dirname(dependencyPath('@nx.js/nro/package.json')), 'dist/nxjs.nro');
  const parts = await nro.decode(new Blob([readFileSync(runtime)]));
  const packed = await nro.encode({
    ...parts,
    romfs: await romfs.encode({ ...assets, 'main.js': new Blob([script]) }),
  });
  return new Uint8Array(await packed.arrayBuffer());
}

export function measureScript(packed: Uint8Array, emulator: Emulator): Promise<ScriptMeasurement> {
  return withFolder({ 'app.nro': packed, 'sd/files/.keep': '' }, async (folder) => {
    const measurement = await emulator(path.join(folder, 'app.nro'), path.join(folder, 'sd'));
    // A file's other times may be the guest's.
    const markMs = (name: string): number => {
      const mark = statSync(path.join(folder, 'sd', name), { throwIfNoEntry: false });
      if (!mark) throw new Error('the script did not reach its end');
      return mark.ctimeMs;
    };
    return { ...measurement, workSeconds: (markMs('done') - markMs('begun')) / 1000 };
  });
}
