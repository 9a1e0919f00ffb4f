// A run as suites, sweeps and the library describe it: on a fresh card, from fixtures.
import path from 'node:path';
import type { InputStep } from '#proto/input';
import type { Draft } from '../options/group';
import { parseFlags } from '../options/settings';
import { copyFixtures, type Fixtures } from './fixtures';
import { prepareRunFolder } from './folder';
import { buildRequest } from './request';

export interface Job {
  app: string;
  guestArguments: string[];
  /** As `atoll run` takes them. */
  flags: string[];
  /** They follow those of any `--input`. */
  steps: InputStep[];
  sd: Fixtures;
  saves?: string | undefined;
}

/** Reads and checks all that the job needs, and writes nothing. */
export function requestFor({ app, guestArguments, flags, steps }: Job, runFolder: string): Draft {
  const request = buildRequest({ app, guestArguments, runFolder, options: parseFlags(flags) });
  return { ...request, input: [...request.input, ...steps] };
}

export function prepareJob(job: Job, runFolder: string): Draft {
  const request = requestFor(job, runFolder);
  prepareRunFolder(request, [job.app, ...Object.values(job.sd)]);
  copyFixtures(job.sd, path.join(runFolder, 'sd'));
  if (job.saves) copyFixtures({ '/': job.saves }, path.join(runFolder, 'saves'));
  return request;
}
