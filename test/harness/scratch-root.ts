import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { TestProject } from 'vitest/node';

declare module 'vitest' {
  interface ProvidedContext {
    scratchRoot: string;
  }
}

/** ATOLL_KEEP_SCRATCH=1 keeps the tests' run folders, to look at. */
export default function setUp(project: TestProject) {
  const folder = mkdtempSync(path.join(tmpdir(), 'atoll-tests-'));
  project.provide('scratchRoot', folder);
  return () => (process.env.ATOLL_KEEP_SCRATCH ? console.log(`Kept ${folder}`) : rmSync(folder, { recursive: true }));
}
