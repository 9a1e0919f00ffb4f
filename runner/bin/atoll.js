#!/usr/bin/env node
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const bundle = fileURLToPath(new URL('../../dist/runner.cjs', import.meta.url));
const setUp = fileURLToPath(new URL('../../deploy/setup.js', import.meta.url));
if (!existsSync(bundle) && spawnSync(process.execPath, [setUp], { stdio: 'inherit' }).status !== 0) process.exit(4);
createRequire(import.meta.url)('./launch.cjs').launch(bundle);
