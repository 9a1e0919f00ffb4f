// What a submission is called.
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import path from 'node:path';
import { Submission } from '#proto/farm';
import { BUILD } from '../build.generated';
import type { ClientOptions } from '../options';

/** A suite, or the program of a sweep. */
export interface Subject {
  file: string;
  isSweep?: boolean;
}

function gitDescription(folder: string): string {
  const { status, stdout } = spawnSync('git', ['describe', '--always', '--tags', '--dirty'], { cwd: folder });
  return status === 0 ? stdout.toString().trim() : '';
}

export function describeSubmission(
  { file, isSweep }: Subject,
  { label, suiteName }: Pick<ClientOptions, 'label' | 'suiteName'>,
): Submission {
  const { dir, base } = path.parse(path.resolve(file));
  const now = new Date();
  return {
    ...Submission.create(),
    id: `${now.toISOString().replaceAll(/[-:]|\..*/g, '')}-${randomBytes(4).toString('hex')}`,
    suite: suiteName ?? (isSweep ? `sweep of ${base}` : path.join(path.basename(dir), base)),
    label: label ?? gitDescription(dir),
    submittedAtMs: now.getTime(),
    submitter: [process.env.USER, hostname()].filter(Boolean).join('@'),
    build: BUILD,
    suiteFile: isSweep ? '' : file,
  };
}
