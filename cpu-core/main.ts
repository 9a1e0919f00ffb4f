// cpu-core runs guest code for one kernel. All but the introduction goes through the mailbox, on a native thread.
import { loadAddon } from '#mesh/installation';
import { serve } from '#mesh/link';
import { runMember } from '#mesh/member';
import { CpuServiceDefinition } from '#proto/cpu';

interface CpuAddon {
  start(memoryPath: string, mailboxPath: string): void;
}

runMember('cpu-core', async ({ bus }) => {
  const addon = loadAddon('cpu') as CpuAddon;
  await serve(bus, 'cpu-core', CpuServiceDefinition, (link) => {
    link.onMessage(({ memoryPath, mailboxPath }) => {
      addon.start(memoryPath, mailboxPath);
      link.send({ hostPid: process.pid });
    });
    void link.closed.then(() => process.exit(0));
  });
});
