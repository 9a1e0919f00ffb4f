// `npm start`: sets Atoll up, and then runs the example, or else the atoll command with the arguments given.
import path from 'node:path';
import { setUp } from './build/all.js';
import { buildGuest } from './build/guest.js';
import { root, runScript } from './build/project.js';

await runScript(async () => {
  await setUp('run');
  // npm runs scripts in the package's folder, but the user's paths are from where npm was called.
  process.chdir(process.env.INIT_CWD ?? '.');
  if (process.argv.length === 2) {
    const example = await buildGuest('examples/hello/hello.c');
    process.argv.push('run', example, '--out', path.join(root, 'atoll-runs/hello'));
  }
});
await import('../runner/bin/atoll.js');
