// npm runs this before it packs the package, which it also does to install from a git URL. It needs only Node.
import { buildJavaScript } from './build/all.js';
import { installNpmPackages } from './build/packages.js';
import { runScript } from './build/project.js';

await runScript(async () => {
  await installNpmPackages();
  await buildJavaScript();
});
