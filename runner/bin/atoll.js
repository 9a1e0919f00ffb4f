#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const bundle = fileURLToPath(new URL('../../dist/runner.cjs', import.meta.url));
if (!existsSync(bundle)) await (await import('../../deploy/build/all.js')).setUp('run');
createRequire(import.meta.url)('./launch.cjs').launch(bundle);
