#!/usr/bin/env node
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
let root;
try {
  root = require('./ready.cjs').readyRoot();
} catch (error) {
  console.error(`atoll: ${/** @type {Error} */ (error).message}`);
  process.exit(4);
}
require(`${root}/runner/bin/launch.cjs`).launch(`${root}/dist/runner.cjs`);
