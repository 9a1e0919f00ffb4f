// Usage: node deploy/containers/packages.js build|run
// Prints the Debian packages of a stage of the image. For running, headers give way to the libraries that were linked.
import { execFileSync } from 'node:child_process';
import { neededDebianPackages } from '../build/packages.js';
import { findFiles, root } from '../build/project.js';

/**
 * @param {string} command
 * @param {string[]} args
 * @param {RegExp} pattern
 * @returns {string[]} the first group of each match in its output
 */
function scan(command, args, pattern) {
  const output = execFileSync(command, args, { cwd: root, encoding: 'utf8' });
  return [...new Set([...output.matchAll(pattern)].map(([, found = '']) => found))];
}

function packagesForRunning() {
  const libraries = scan('objdump', ['--private-headers', ...findFiles(['dist/native'], /\.node$/)], /NEEDED +(\S+)/g);
  const patterns = libraries.map((library) => `*-linux-gnu/${library}`);
  const owners = scan('dpkg-query', ['--search', ...patterns], /^([^:\s]+):/gm);
  return [...new Set([...neededDebianPackages([]).filter((name) => !name.endsWith('-dev')), ...owners])];
}

console.log((process.argv[2] === 'run' ? packagesForRunning() : neededDebianPackages(['build'])).sort().join(' '));
