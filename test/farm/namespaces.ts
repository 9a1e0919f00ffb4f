// Hosts and disks of the tests' own. They are made inside a user namespace, so they need no root and touch nothing else.
import { execFileSync, spawnSync } from 'node:child_process';
import { scratch } from '../harness/atoll';
import { start } from './harness';

const AS_ROOT = ['unshare', '--user', '--map-root-user'];
const PATH = `${process.env.PATH}:/usr/sbin:/sbin`;

/** Why namespaces cannot be made here, if they cannot. */
export function obstacleToNamespaces(): string | undefined {
  const trial = `ip link add hub type bridge && ip link add cable type veth peer name plug && mount -t tmpfs none ${scratch()}`;
  const command = [...AS_ROOT.slice(1), '--net', '--mount', 'sh', '-c', trial];
  const { status, stderr, error } = spawnSync('unshare', command, { encoding: 'utf8', env: { PATH } });
  return status === 0 ? undefined : `this machine cannot make namespaces: ${error?.message ?? stderr.trim()}`;
}

/** A process holds them, and they end with it. */
async function hold(maker: string[], kind: '--net' | '--mount') {
  const holder = start([...maker, kind, 'sh', '-c', 'echo made && exec sleep infinity']);
  await holder.waitFor(/made/);
  const { pid } = holder.child;
  const within = ['nsenter', '--target', String(pid), '--user', '--preserve-credentials', kind];
  const shell = (script: string) =>
    void execFileSync('nsenter', [...within.slice(1), 'sh', '-ec', script], { env: { PATH } });
  return { pid, within, shell };
}

/** A hub, and hosts that are each joined to it by a cable. */
export async function makeNetwork(hostCount: number) {
  const address = '10.77.0.1';
  const hub = await hold(AS_ROOT, '--net');
  hub.shell(`ip link set lo up; ip link add hub type bridge; ip address add ${address}/24 dev hub; ip link set hub up`);
  const makeHost = async (_: unknown, index: number) => {
    const host = await hold([...hub.within, 'unshare'], '--net');
    const cable = `cable${index}`;
    hub.shell(`ip link add ${cable} type veth peer name eth0 netns ${host.pid}; ip link set ${cable} master hub up`);
    host.shell(`ip link set lo up; ip address add 10.77.0.${10 + index}/24 dev eth0; ip link set eth0 up`);
    // Off the bridge the link stays up, so neither side is told: packets just vanish.
    return {
      within: host.within,
      cut: () => hub.shell(`ip link set ${cable} nomaster`),
      mend: () => hub.shell(`ip link set ${cable} master hub`),
    };
  };
  return {
    hub: { within: hub.within, address },
    hosts: await Promise.all(Array.from({ length: hostCount }, makeHost)),
  };
}

/** `folder` is that disk for whatever runs `within`. */
export async function makeDisk(size: string) {
  const folder = scratch();
  const { within, shell } = await hold(AS_ROOT, '--mount');
  shell(`mount -t tmpfs -o size=${size} none ${folder}`);
  return {
    folder,
    within,
    fill: () => shell(`cat /dev/zero > ${folder}/ballast 2> /dev/null || true`),
    clear: () => shell(`rm ${folder}/ballast`),
  };
}
