import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Browser } from 'playwright-core';
import { createRequire } from 'node:module';

/** The machine's own Chromium, headless. */
export function launchBrowser(): Promise<Browser> {
  const candidates = (process.env.PATH ?? '').split(':').map((folder) => path.join(folder, 'chromium'));
  const executablePath = candidates.find((file) => existsSync(file));
  if (!executablePath) throw new Error('there is no chromium on the PATH');
  // The benchmarks are bundled, and Playwright cannot be.
  const { chromium } = createRequire(import.meta.url)('playwright-core') as typeof import('playwright-core');
  return chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking'],
  });
}
