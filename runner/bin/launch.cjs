// Usage: node launch.cjs BUNDLE
// Runs a bundle from V8's compiled form of it, which its first start saves. A run starts a dozen bundles.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');

/** @param {string} bundle */
function launch(bundle) {
  // V8 checks its own version and flags against a cache, but not the source.
  const cache = path.join(
    __dirname,
    '../../dist/cache/code',
    `${path.basename(bundle)}.${fs.statSync(bundle).mtimeMs}`,
  );
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  const source = `(function (require, module, exports, __filename, __dirname) {${fs.readFileSync(bundle, 'utf8')}\n})`;
  const script = new vm.Script(source, { filename: bundle, cachedData });
  script.runInThisContext()(require, { exports: {} }, {}, bundle, path.dirname(bundle));
  if (cachedData && !script.cachedDataRejected) return;
  try {
    fs.mkdirSync(path.dirname(cache), { recursive: true });
    fs.writeFileSync(`${cache}.${process.pid}`, script.createCachedData());
    fs.renameSync(`${cache}.${process.pid}`, cache);
  } catch {
    // An installation that is read-only works without.
  }
}

module.exports = { launch };
if (require.main === module) launch(process.argv[2] ?? '');
