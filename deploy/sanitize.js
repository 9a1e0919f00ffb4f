// Usage: node deploy/sanitize.js [VITEST ARGUMENTS...] or node deploy/sanitize.js --command COMMAND...
// Runs tests, or any command, on addons that are built with the address and undefined-behaviour sanitizers.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { buildAddons } from './build/native.js';
import { dist, root, runScript } from './build/project.js';

const ADDONS = 'sanitized';
const FLAGS = [
  ...['-O1', '-g1', '-fno-omit-frame-pointer', '-D_GLIBCXX_ASSERTIONS'],
  ...['-fsanitize=address,undefined,float-cast-overflow', '-fno-sanitize-recover=all'],
];
/** A process's standard error ends up in some test's run folder, so findings go to files. */
const REPORTS = path.join(dist, 'sanitizer-reports');

function sanitizedEnvironment() {
  const runtime = execFileSync(process.env.CXX ?? 'g++', ['-print-file-name=libasan.so'], { encoding: 'utf8' });
  return {
    ...process.env,
    ATOLL_ADDONS: ADDONS,
    // Node is not built with it, and it has to replace malloc from the start.
    LD_PRELOAD: runtime.trim(),
    // A console's processes are killed and not shut down, so there is no moment at which to look for leaks.
    ASAN_OPTIONS: `log_path=${REPORTS}/report:detect_leaks=0:handle_abort=1:allocator_may_return_null=1:quarantine_size_mb=32`,
    // This one only ever writes to standard error, so it aborts, which the other then reports with its stack.
    UBSAN_OPTIONS: `log_path=${REPORTS}/report:abort_on_error=1`,
  };
}

await runScript(async () => {
  await buildAddons(ADDONS, FLAGS);
  rmSync(REPORTS, { recursive: true, force: true });
  mkdirSync(REPORTS);

  const given = process.argv.slice(2);
  // Chromium has an allocator of its own, and does not start with another.
  const vitest = [path.join(root, 'node_modules/.bin/vitest'), 'run', '--exclude', 'test/gateway/**', ...given];
  const [command = '', ...rest] = given[0] === '--command' ? given.slice(1) : vitest;
  const { status } = spawnSync(command, rest, { stdio: 'inherit', env: sanitizedEnvironment() });

  const reports = readdirSync(REPORTS);
  for (const name of reports) console.error(readFileSync(path.join(REPORTS, name), 'utf8'));
  console.error(`atoll: the sanitizers reported on ${reports.length} processes`);
  process.exitCode = reports.length > 0 ? 1 : (status ?? 1);
});
