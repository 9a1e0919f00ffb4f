#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';

const bundle = '../../dist/runner.cjs';
if (!existsSync(new URL(bundle, import.meta.url))) await import('../../deploy/setup.js');
createRequire(import.meta.url)(bundle);
