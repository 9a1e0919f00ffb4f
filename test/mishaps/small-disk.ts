import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statfsSync, writeFileSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { scratch } from '../harness/atoll';

/** A tmpfs that lasts for one test. It is in a mount namespace of its own, and reached through its holder. */
export async function smallDisk() {
  const script = 'mount -t tmpfs -o size=4m tmpfs "$0" && cd "$0" && echo && exec cat';
  const holder = spawn('unshare', ['--map-root-user', '--mount', 'sh', '-c', script, scratch()], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  onTestFinished(() => void holder.kill());
  const [said] = await Promise.race([once(holder.stdout, 'data'), once(holder.stdout, 'end')]);
  if (!said) throw new Error('cannot mount a tmpfs; this test needs user namespaces');
  const root = `/proc/${holder.pid}/cwd`;
  let fillers = 0;
  return {
    root,
    /** Takes all the room but so many bytes. */
    fill(left = 0) {
      const { bavail, bsize } = statfsSync(root);
      try {
        writeFileSync(`${root}/filler-${fillers++}`, Buffer.alloc(Math.max(0, bavail * bsize - left)));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error;
      }
    },
  };
}
