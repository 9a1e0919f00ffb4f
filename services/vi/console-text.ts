// Passes on what libnx's text console shows: new rows as output, and the last screen as screen.txt.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Present } from '#proto/gpu';
import type { ConsoleScreen } from '#proto/text_console';
import type { GpuLink } from '#runtime/gpu-link';
import type { System } from '#runtime/system';
import { newRows } from './new-rows';

const MAX_REMEMBERED_BUFFERS = 64;

export class ConsoleText {
  private rows: string[] = [];
  private readonly knownMemory = new Set<number>();

  constructor(
    private readonly system: System,
    private readonly gpu: GpuLink,
  ) {
    system.onShutdown(() => {
      if (this.rows.length > 0)
        writeFileSync(path.join(system.settings.runFolder, 'screen.txt'), `${this.rows.join('\n')}\n`);
    });
  }

  /** A new framebuffer may be that of a new console, or of a new program, so the fonts are looked for again. */
  async prepareFor({ memory }: Present): Promise<void> {
    if (this.knownMemory.has(memory)) return;
    if (this.knownMemory.size === MAX_REMEMBERED_BUFFERS) this.knownMemory.clear();
    this.knownMemory.add(memory);
    this.gpu.queue({ $case: 'consoleFonts', value: { fonts: await this.system.findConsoleFonts() } });
  }

  show({ rows }: ConsoleScreen): void {
    for (const row of newRows(this.rows, rows)) this.system.print(row);
    this.rows = rows;
  }
}
