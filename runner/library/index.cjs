// The library's entry, for `import` and `require` alike. Node finds the names of its exports by reading this file.
const path = require('node:path');
const { readyRoot } = require('../bin/ready.cjs');

const { launch, shutDown } = require(path.join(readyRoot(), 'dist/runner/library.cjs'));

module.exports = { launch, shutDown };
