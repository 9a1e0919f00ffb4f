// Usage: node deploy/lint-native.js [--fix]
import { NATIVE_FOLDERS } from './build/native.js';
import { findFiles, run, runScript } from './build/project.js';

await runScript(async () => {
  const files = findFiles([...NATIVE_FOLDERS, 'test', 'examples', 'bench'], /\.(c|cpp|h)$/);
  if (process.argv.includes('--fix')) return run('clang-format', ['-i', ...files]);
  await run('clang-format', ['--dry-run', '--Werror', ...files]);
  await run('cppcheck', [
    ...['--quiet', '--error-exitcode=1', '--enable=warning,performance,portability', '--std=c++20', '--inline-suppr'],
    ...['-I.', '-DNODE_API_MODULE(name,init)=', ...files.filter((file) => file.endsWith('.cpp'))],
  ]);
});
