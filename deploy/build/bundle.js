// Every process is one file in dist/, since resolving hundreds of modules would double its start-up.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { dist, findFiles, root } from './project.js';
import { step } from './step.js';

const PROCESS_FOLDERS = ['kernel', 'cpu-core', 'gpu-core', 'runner', 'gateway', 'services', 'bench'];

export async function bundleProcesses() {
  const sources = findFiles([...PROCESS_FOLDERS, 'horizon', 'mesh', 'proto'], /(?<!\.test)\.ts$/);
  const entryPoints = sources
    .filter((file) => /^(services\/|runner\/)?[\w-]+\/main\.ts$/.test(file))
    .map((file) => ({ in: file, out: path.dirname(file) }));
  const inputs = [...sources, 'package.json', 'package-lock.json', 'deploy/build/bundle.js'];
  await step({ name: 'bundles', inputs, outputs: entryPoints.map(({ out }) => `dist/${out}.cjs`) }, async () => {
    const { build } = await import('esbuild');
    rmSync(path.join(dist, 'cache/code'), { recursive: true, force: true });
    await build({
      absWorkingDir: root,
      entryPoints,
      outdir: 'dist',
      outExtension: { '.js': '.cjs' },
      bundle: true,
      platform: 'node',
      target: 'node20',
      minifySyntax: true,
      minifyWhitespace: true,
      lineLimit: 160,
      legalComments: 'external',
      logLevel: 'warning',
      banner: { js: "const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
      define: { 'import.meta.url': 'bundleUrl' },
    });
  });
}
