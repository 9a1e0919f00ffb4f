// Usage: node deploy/setup.js [--for run|test|lint|bench|containers]
import { parseArgs } from 'node:util';
import { setUp } from './build/all.js';
import { runScript } from './build/project.js';

const { values } = parseArgs({ options: { for: { type: 'string', default: 'run' } } });
await runScript(() => setUp(/** @type {import('./build/packages.js').Purpose} */ (values.for)));
