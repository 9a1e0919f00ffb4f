import type { App, LaunchOptions } from './types.cjs';

export type * from './types.cjs';

/** Starts a program on a warm console, standing still before its first instruction. */
export declare function launch(program: string, options?: LaunchOptions): Promise<App>;

/** Stops every console at once. Otherwise they stop two seconds after the last program has ended. */
export declare function shutDown(): Promise<void>;
