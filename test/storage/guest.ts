import { readFileSync } from 'node:fs';
import type { RunOptions } from '../harness/atoll';
import { startEvaluating } from '../harness/guests';

const client = readFileSync(new URL('client.js', import.meta.url), 'utf8');

/** As `startEvaluating`, with the helpers of client.js. */
export function start(body: string, options?: RunOptions) {
  return startEvaluating(`${client}\n${body}`, options);
}
