import type { Region } from '../../guest-memory';
import type { Timing } from '../block';
import type { Pools } from '../pools';

export interface EffectContext {
  timing: Timing;
  revision: number;
  pools: Pools;
  reportUnimplemented(what: string): void;
}

/** An effect's input and output for one channel. They may be one buffer. */
export interface Route {
  input: Float32Array;
  output: Float32Array;
}

export interface Effect {
  /** The client's memory that it works on. */
  readonly regions?: (Region | undefined)[];
  /** Takes `EffectIn.specific`, which has been checked. */
  configure(specific: Uint8Array): void;
  process(routes: Route[], count: number): void | Promise<void>;
  /** Called in place of `process` while it is disabled. Without it, the inputs pass through. */
  idle?(routes: Route[], count: number): void;
}

export function passThrough(routes: Route[], count: number): void {
  for (const { input, output } of routes) if (input !== output) output.set(input.subarray(0, count));
}
