import { spawnSync } from 'node:child_process';
import path from 'node:path';
import type { Command } from 'commander';
import { packageRoot } from '#mesh/installation';
import { ExitCode } from '../errors';

export function addSetupCommand(atoll: Command): void {
  atoll
    .command('setup')
    .description('install the Debian packages that are missing, and build the native code')
    .action(() => {
      const { status } = spawnSync(process.execPath, [path.join(packageRoot, 'deploy/install.js')], {
        stdio: 'inherit',
      });
      if (status === 0) console.log(`Atoll is set up in ${packageRoot}`);
      else process.exitCode = ExitCode.Error;
    });
}
