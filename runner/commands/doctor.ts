import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Command } from 'commander';
import { encodeList, u32 } from '#horizon/binary/codec';
import { PAGE_SIZE } from '#horizon/svc/memory';
import { addonPath, loadAddon } from '#mesh/installation';
import { Console } from '../console/console';
import { NATS_SEARCH_PATH } from '../console/nats-server';
import { ExitCode } from '../errors';
import { execute } from '../run/execute';
import { prepareRunFolder } from '../run/folder';
import { buildRequest } from '../run/request';

interface Check {
  name: string;
  /** Returns what it found, or throws what is wrong. */
  examine(): string | Promise<string>;
  remedy: string;
}

const OLDEST_NODE = 20;
const TRIAL_TIMEOUT_NS = 60e9;

function versionOf(command: string): string {
  const { error, stdout } = spawnSync(command, ['--version'], { env: { PATH: NATS_SEARCH_PATH }, encoding: 'utf8' });
  if (error) throw new Error('not found');
  return stdout.trim();
}

function checkNode(): string {
  if (parseInt(process.versions.node) < OLDEST_NODE) throw new Error(`${process.version} is too old`);
  return `${process.version} on ${process.platform} ${process.arch}`;
}

function loadAddons(): string {
  const built = readdirSync(path.dirname(addonPath('cpu'))).map((file) => path.parse(file).name);
  const names = [...new Set(['cpu', 'shared-memory', ...built])];
  names.forEach(loadAddon);
  return names.join(', ');
}

/** An NRO whose first instruction is SVC ExitProcess. */
function smallestNro(): Uint8Array {
  const [svcExitProcess, magic] = [0xd40000e1, 0x304f524e];
  const nro = new Uint8Array(PAGE_SIZE);
  nro.set(encodeList(u32, [svcExitProcess, 0, 0, 0, magic, 0, PAGE_SIZE, 0, 0, PAGE_SIZE, PAGE_SIZE, 0, PAGE_SIZE]));
  return nro;
}

async function tryRun(): Promise<string> {
  const console = await Console.start();
  const runFolder = mkdtempSync(path.join(tmpdir(), 'atoll-doctor-'));
  try {
    const app = path.join(runFolder, 'trial.nro');
    writeFileSync(app, smallestNro());
    const request = buildRequest({ app, runFolder, guestArguments: [], options: {} });
    prepareRunFolder(request, []);
    const { outcome, cause, wallTimeMs } = await execute(console, { request, timeoutNs: TRIAL_TIMEOUT_NS });
    if (outcome !== 'exited') throw new Error(cause);
    return `a guest ran on the JIT in ${wallTimeMs} ms`;
  } finally {
    await console.stop();
    rmSync(runFolder, { recursive: true });
  }
}

const CHECKS: Check[] = [
  { name: 'Node', examine: checkNode, remedy: `Install Node ${OLDEST_NODE} or later.` },
  { name: 'nats-server', examine: () => versionOf('nats-server'), remedy: 'sudo apt-get install nats-server' },
  { name: 'setpriv', examine: () => versionOf('setpriv'), remedy: 'sudo apt-get install util-linux' },
  { name: 'native code', examine: loadAddons, remedy: 'Run `atoll setup`.' },
  {
    name: 'console',
    examine: tryRun,
    remedy: 'A console needs loopback, /proc, and no limit on address space (ulimit -v).',
  },
];

export function addDoctorCommand(atoll: Command): void {
  atoll
    .command('doctor')
    .description('check that this machine can run a console')
    .action(async () => {
      for (const { name, examine, remedy } of CHECKS) {
        try {
          console.log(`ok      ${name}: ${await examine()}`);
        } catch (error) {
          console.log(`FAILED  ${name}: ${(error as Error).message.split('\n')[0]}\n        ${remedy}`);
          process.exitCode = ExitCode.Error;
        }
      }
    });
}
