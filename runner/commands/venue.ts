// The flags that say where `test` and `sweep` do their runs.
import { availableParallelism } from 'node:os';
import { Option, type Command } from 'commander';
import type { Subject } from '../farm/client/describe';
import { accessOptions, submitOptions, type ClientOptions } from '../farm/options';
import { integer } from '../options/values';
import type { Terminal } from '../run/terminal';
import { LocalVenue, type Venue } from '../run/venue';

const MAX_JOBS = 256;

export interface VenueOptions extends ClientOptions {
  jobs: number;
}

export function jobsOption(): Option {
  return new Option('--jobs <n>', 'how many consoles run side by side')
    .argParser(integer(1, MAX_JOBS))
    .default(availableParallelism(), 'one for each core');
}

export function addVenueOptions(command: Command): void {
  const farm = new Option('--farm <url>', 'do the runs on this farm');
  for (const option of [jobsOption(), farm, ...accessOptions(), ...submitOptions()]) command.addOption(option);
}

export async function withVenue<T>(
  options: VenueOptions,
  subject: Subject,
  terminal: Terminal,
  use: (venue: Venue) => Promise<T>,
): Promise<T> {
  const venue =
    options.farm === undefined
      ? new LocalVenue(options.jobs)
      : await (await import('../farm/client/venue')).FarmVenue.open(options, subject, terminal);
  try {
    return await use(venue);
  } finally {
    await venue.close();
  }
}
