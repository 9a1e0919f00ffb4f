// The checks that need a container engine and the package registries, and so are no part of `npm test`.
import { defineConfig } from 'vitest/config';

const HOUR_MS = 3_600_000;

export default defineConfig({
  test: {
    include: ['test/deploy/*.check.ts'],
    globalSetup: 'test/harness/scratch-root.ts',
    testTimeout: HOUR_MS,
    hookTimeout: HOUR_MS,
    fileParallelism: false,
    reporters: 'verbose',
  },
});
