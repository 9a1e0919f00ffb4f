import { Bus } from './bus';
import { createLogger, type Logger } from './log';
import { membershipFromEnvironment, standaloneHost } from './membership';

export interface Member {
  bus: Bus;
  log: Logger;
}

/** The life of one of a console's processes: it joins the console, and ends when the console's NATS server does. */
export function runMember(name: string, start: (member: Member) => Promise<void> | void): void {
  process.title = `atoll ${name}`;
  // The terminal's signals are for the runner, which then ends the run in order.
  for (const signal of ['SIGINT', 'SIGHUP']) process.on(signal, () => undefined);
  const log = createLogger(name);
  process.on('uncaughtException', (error) => {
    log.fatal({ err: error }, `${name} failed`);
    process.exit(1);
  });
  const membership = membershipFromEnvironment();
  const joining = standaloneHost()
    ? import('./standalone').then(({ joinAlone }) => joinAlone(membership, name))
    : Bus.connect(membership, name);
  void joining.then((bus) => {
    void bus.closed().then(() => process.exit(0));
    return start({ bus, log });
  });
}
