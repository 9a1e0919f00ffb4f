// A console's members as children of this process.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { sysmodules } from '#horizon/catalog';
import { packageRoot } from '#mesh/installation';
import { membershipEnvironment, type Membership } from '#mesh/membership';
import { CORES } from '#mesh/subjects';
import { Processes } from './processes';
import type { Supervisor } from './supervisor';

/**
 * One worker thread keeps a dozen mostly idle processes light. A flag of V8's own would make Node compile all its
 * built-in modules again.
 */
const SYSMODULE_FLAGS = ['--v8-pool-size=1'];
export const LAUNCHER = path.join(packageRoot, 'runner/bin/launch.cjs');

function isCore(name: string): boolean {
  return CORES.some((core) => core === name);
}

function bundleOf(name: string): string {
  return path.join(packageRoot, 'dist', isCore(name) ? '' : 'services', `${name}.cjs`);
}

export function isMember(name: string): boolean {
  return (isCore(name) || sysmodules.some((table) => table.name === name)) && existsSync(bundleOf(name));
}

/** What Node is given to run a member, here and in docker-compose.yml. */
export function memberArguments(name: string): string[] {
  return [...(isCore(name) ? [] : SYSMODULE_FLAGS), LAUNCHER, bundleOf(name)];
}

export class Children extends Processes implements Supervisor {
  launch(name: string, membership: Membership): void {
    // Given extra certificates, Node parses its whole trust store as it starts, which doubles the time that takes.
    const environment = { ...membershipEnvironment(membership), NODE_EXTRA_CA_CERTS: undefined };
    this.start(name, [process.execPath, ...memberArguments(name)], environment);
  }
}
