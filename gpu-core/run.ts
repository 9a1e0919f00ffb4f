import { GpuResponse, type GpuCommand, type GpuRequest } from '#proto/gpu';
import type { GuestMemory as MemoryFile } from '#proto/registry';
import { Screen } from './frames/screen';
import type { Gpu } from './gpu';
import { GuestMemory } from './memory/guest-memory';

/** All that gpu-core knows of one run. */
export class Run {
  readonly screen = new Screen();
  presentedAtNs = 0;
  private readonly memory: GuestMemory;
  private gpu: Gpu | undefined;

  constructor(file: MemoryFile) {
    this.memory = new GuestMemory(file);
  }

  /** One request at a time. */
  async serve({ commands, timeNs }: GpuRequest): Promise<GpuResponse> {
    const response = GpuResponse.create();
    if (commands.some(({ command }) => command?.$case === 'map' || command?.$case === 'submit')) {
      // Programs that only present frames never pay for loading this.
      this.gpu ??= new (await import('./gpu')).Gpu(this.memory);
    }
    for (const command of commands) this.execute(command, timeNs, response);
    return response;
  }

  /** False if this process is of no use to another run. */
  close(): boolean {
    this.gpu?.close();
    this.memory.close();
    return !this.gpu?.isStuck;
  }

  private execute({ command }: GpuCommand, timeNs: number, response: GpuResponse): void {
    switch (command?.$case) {
      case 'addMemory':
        return this.memory.add(command.value.id, command.value.ranges);
      case 'removeMemory': {
        const block = this.memory.find(command.value);
        if (block) this.gpu?.forget(block);
        return this.memory.remove(command.value);
      }
      case 'present': {
        const block = this.memory.find(command.value.memory);
        response.presented = block !== undefined && this.screen.present(command.value, block.bytes);
        if (response.presented) response.consoleScreen = this.screen.text();
        if (response.presented) this.presentedAtNs = timeNs;
        return;
      }
      case 'consoleFonts':
        return this.screen.console.setFonts(command.value.fonts);
      case 'map':
        return this.gpu?.map(command.value);
      case 'unmap':
        return this.gpu?.unmap(command.value);
      case 'submit':
        return this.gpu?.submit(command.value, timeNs, response);
      case 'closeChannel':
        return this.gpu?.closeChannel(command.value);
      case undefined:
        throw new Error('a request holds a command that gpu-core does not know');
    }
  }
}
