import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['**/*.test.ts'],
    exclude: ['node_modules', 'dist'],
    globalSetup: 'test/harness/scratch-root.ts',
    // A test that starts a console starts a dozen processes; these limits only catch a hang.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    minWorkers: 1,
    maxWorkers: 2,
  },
});
