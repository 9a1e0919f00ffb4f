// `atoll farm submit`, `attach` and `cancel`.
import type { ReportOptions } from '../../commands/test';
import { UsageError } from '../../errors';
import { Terminal } from '../../run/terminal';
import { assignmentOf } from '../../suite/case-report';
import { loadSuite, type Case } from '../../suite/load';
import { chooseCases, runSuite } from '../../suite/run-suite';
import { farmAddress } from '../address';
import type { AccessOptions, ClientOptions } from '../options';
import { Farm } from '../store/farm';
import { cancelOrder, findOrder, type Order } from './submit';
import { FarmVenue } from './venue';

interface SubmitOptions extends ClientOptions, ReportOptions {
  filter?: string[];
  detach?: boolean;
}

async function detachably(
  options: ClientOptions,
  file: string,
  use: (venue: FarmVenue, terminal: Terminal) => Promise<void>,
): Promise<void> {
  const terminal = new Terminal();
  const venue = await FarmVenue.open(options, { file }, terminal);
  venue.onLeaving = 'detach';
  await use(venue, terminal).finally(() => venue.close());
}

export async function submit(file: string, options: SubmitOptions): Promise<void> {
  const cases = chooseCases(file, options.filter);
  await detachably(options, file, async (venue, terminal) => {
    if (!options.detach) return void (process.exitCode = await runSuite({ ...options, file, cases }, venue, terminal));
    const { submission } = await venue.submit(cases.map((one) => assignmentOf(one, { outFolder: options.out })));
    terminal.output(`${submission.id}\n`);
  });
}

/** Expectations and goldens never leave the client, so they come from the suite as it is now. */
function casesOf({ jobs }: Order, file: string): Case[] {
  const cases = new Map(loadSuite(file).map((one) => [one.name, one]));
  return jobs.map(({ id, runs }) => {
    const found = cases.get(id.name);
    if (found?.parts.length === runs.length) return found;
    throw new UsageError(`${file} is not the suite of ${id.submission}: it lacks the case ${id.name}`);
  });
}

export async function attach(id: string, given: string | undefined, options: SubmitOptions): Promise<void> {
  await detachably(options, given ?? '', async (venue, terminal) => {
    const order = await findOrder(venue.farm, id);
    if (!order.submission.suiteFile) throw new UsageError(`${id} is of a sweep; repeat it, and the cache answers`);
    const file = given ?? order.submission.suiteFile;
    process.exitCode = await runSuite(
      { ...options, file, cases: casesOf(order, file) },
      { run: (assignments, judge) => venue.collect(order, assignments, judge) },
      terminal,
    );
  });
}

export async function cancel(id: string, options: AccessOptions): Promise<void> {
  const farm = await Farm.open(farmAddress(options), { patienceMs: 0 });
  try {
    const order = await findOrder(farm, id);
    console.log(`cancelled ${await cancelOrder(farm, order)} of ${order.jobs.length} cases`);
  } finally {
    await farm.close();
  }
}
