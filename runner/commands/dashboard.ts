import { Console } from '../console/console';
import { ANY_LOOPBACK_PORT, GatewayProcess } from '../hosting/gateway-process';
import { Host } from '../hosting/host';
import { untilInterrupted } from '../interrupt';
import type { Execution } from '../run/execute';
import { showRun } from './foreground';

/** `atoll run --dashboard`. On a terminal, the page outlasts the run until Ctrl-C; in a script, the command returns. */
export async function runWithDashboard({ request, timeoutNs }: Execution): Promise<void> {
  const { runFolder } = request.settings;
  const console = await Console.start();
  const gateway = new GatewayProcess(ANY_LOOPBACK_PORT);
  try {
    const host = new Host(console);
    await gateway.start({ membership: console.bus.membership });
    process.stderr.write(`atoll: the dashboard is at ${gateway.url}\n`);
    const { isInterrupted } = await showRun(console, runFolder, (listener) =>
      host.execute({ request: { ...request, isRealTime: true }, timeoutNs, listener }),
    );
    if (isInterrupted || !process.stdin.isTTY) return;
    process.stderr.write('atoll: the dashboard stays open until Ctrl-C\n');
    await untilInterrupted();
  } finally {
    await gateway.stop();
    await console.stop();
  }
}
