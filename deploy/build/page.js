// The dashboard's page, which the gateway serves from dist/page/.
import path from 'node:path';
import { dist, findFiles, root } from './project.js';
import { step } from './step.js';

export async function buildPage() {
  const inputs = [...findFiles(['gateway/page'], /\.\w+$/), 'package-lock.json', 'deploy/build/page.js'];
  await step({ name: 'the dashboard', inputs, outputs: ['dist/page/index.html'] }, async () => {
    const { build } = await import('vite');
    await build({
      root: path.join(root, 'gateway/page'),
      configFile: false,
      logLevel: 'warn',
      build: { outDir: path.join(dist, 'page'), emptyOutDir: true, assetsDir: '', assetsInlineLimit: 0 },
    });
  });
}
