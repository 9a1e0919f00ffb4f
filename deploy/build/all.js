import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { READY_FILE } from '../../runner/bin/ready.cjs';
import { bundleProcesses } from './bundle.js';
import { generateBuildId, generateCatalog, generateProtobufTypes } from './generate.js';
import { buildExamples } from './guest.js';
import { buildAddons } from './native.js';
import { buildPage } from './page.js';
import { installDebianPackages, installNpmPackages } from './packages.js';
import { root } from './project.js';

/**
 * In a checkout: installs what is missing and builds what is out of date.
 * @param {import('./packages.js').Purpose} purpose
 */
export async function setUp(purpose) {
  await installDebianPackages(['build', 'examples', purpose]);
  await installNpmPackages();
  await Promise.all([buildAddons(), buildExamples(), buildJavaScript()]);
  markReady();
}

/** The part of the build that is the same on every machine, and so goes into the npm package. */
export async function buildJavaScript() {
  generateCatalog();
  generateBuildId();
  await Promise.all([buildPage(), generateProtobufTypes().then(bundleProcesses)]);
}

export function markReady() {
  const file = path.join(root, READY_FILE);
  mkdirSync(path.dirname(file), { recursive: true });
  if (!existsSync(file)) writeFileSync(file, '');
}
