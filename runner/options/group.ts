import type { Option } from 'commander';
import type { RunRequest } from '#proto/console';
import type { RunSettings } from '#proto/settings';

/** A request that is being filled in. Its settings have the run folder and the program. */
export type Draft = RunRequest & { settings: RunSettings };

/** The flags of one topic, and how they go into a run's request. */
export interface OptionGroup<Values = never> {
  options(): Option[];
  /** `values` is as commander parsed it, with `app`. A bad one throws a UsageError. Nothing is written to disk yet. */
  apply(values: Values, draft: Draft): void;
}
