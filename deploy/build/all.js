import { bundleProcesses } from './bundle.js';
import { generateBuildId, generateCatalog, generateProtobufTypes } from './generate.js';
import { buildExamples } from './guest.js';
import { buildAddons } from './native.js';
import { buildPage } from './page.js';
import { installDebianPackages, installNpmPackages } from './packages.js';

/**
 * Installs what is missing and builds what is out of date.
 * @param {import('./packages.js').Purpose} purpose
 */
export async function setUp(purpose) {
  await installDebianPackages(purpose);
  await installNpmPackages();
  generateCatalog();
  generateBuildId();
  await Promise.all([buildAddons(), buildExamples(), buildPage(), generateProtobufTypes().then(bundleProcesses)]);
}
