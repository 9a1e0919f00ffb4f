// Usage: node launch.cjs BUNDLE
// Runs a bundle from V8's compiled form of it, which its first starts save. A run starts a dozen bundles.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');

/** V8 compiles a function when it is first called. By this time a process has joined its console and begun to work. */
const SETTLED_AFTER_MS = 700;

/** @param {vm.Script} script @param {string} file */
function save(script, file) {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(`${file}.${process.pid}`, script.createCachedData());
    fs.renameSync(`${file}.${process.pid}`, file);
  } catch {
    // An installation that is read-only works without.
  }
}

/** @param {string} bundle */
function launch(bundle) {
  // V8 checks its own version and flags against a cache, but not the source.
  const name = `${path.basename(bundle)}.${fs.statSync(bundle).mtimeMs}`;
  const loaded = path.join(__dirname, '../../dist/cache/code', name);
  const settled = `${loaded}.settled`;
  const cache = [settled, loaded].find((file) => fs.existsSync(file));
  const source = `(function (require, module, exports, __filename, __dirname) {${fs.readFileSync(bundle, 'utf8')}\n})`;
  const script = new vm.Script(source, { filename: bundle, cachedData: cache ? fs.readFileSync(cache) : undefined });
  script.runInThisContext()(require, { exports: {} }, {}, bundle, path.dirname(bundle));
  if (!cache || script.cachedDataRejected) save(script, cache ?? loaded);
  if (cache !== settled) setTimeout(save, SETTLED_AFTER_MS, script, settled).unref();
}

module.exports = { launch };
if (require.main === module) launch(process.argv[2] ?? '');
