// The steps of an input script that are for the run, and not for the guest.
import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { SCREENSHOT_FOLDER, SCREENSHOT_NAME } from '#mesh/run-files';
import * as subjects from '#mesh/subjects';
import { Outcome } from '#proto/console';
import type { Kernel } from '../kernel';
import type { Directive } from './input';

async function takeScreenshot({ hardware, settings, journal }: Kernel, name: string): Promise<void> {
  // A replayed step may come from anybody.
  if (!SCREENSHOT_NAME.test(name)) return;
  if (journal.frames === 0) return void journal.warnings.push(`there was no frame yet for the screenshot ${name}`);
  const folder = path.join(settings.runFolder, SCREENSHOT_FOLDER);
  mkdirSync(folder, { recursive: true });
  const { error } = await hardware.bus.request(subjects.saveFrame, { pngPath: path.join(folder, `${name}.png`) });
  if (error) throw new Error(`gpu-core failed: ${error}`);
}

export function obey(kernel: Kernel, directive: Directive): void {
  switch (directive.$case) {
    case 'screenshot':
      return kernel.errands.add(() => takeScreenshot(kernel, directive.value));
    case 'stop':
      return kernel.end(Outcome.STOPPED, 'the input script has stopped it');
    case 'pause':
      kernel.isPaused = !kernel.replay;
      return kernel.errands.add(async () => kernel.journal.reportPause());
  }
}
