import { GpuFaultKind, GpuResponse, type GpuCommand, type GpuRequest } from '#proto/gpu';
import type { GuestMemory as MemoryFile } from '#proto/registry';
import { Screen } from './frames/screen';
import { GuestMemory } from './memory/guest-memory';

/** All that gpu-core knows of one run. */
export class Run {
  readonly screen = new Screen();
  private readonly memory: GuestMemory;

  constructor(file: MemoryFile) {
    this.memory = new GuestMemory(file);
  }

  serve({ commands }: GpuRequest): GpuResponse {
    const response = GpuResponse.create();
    for (const command of commands) this.execute(command, response);
    return response;
  }

  close(): void {
    this.memory.close();
  }

  private execute({ command }: GpuCommand, response: GpuResponse): void {
    switch (command?.$case) {
      case 'addMemory':
        return this.memory.add(command.value.id, command.value.ranges);
      case 'removeMemory':
        return this.memory.remove(command.value);
      case 'present': {
        const block = this.memory.find(command.value.memory);
        response.presented = block !== undefined && this.screen.present(command.value, block.bytes);
        return;
      }
      case 'submit': {
        const cause = 'running GPU commands is not implemented';
        response.unimplemented.push('gpu: running commands');
        response.stop = { $case: 'fault', value: { kind: GpuFaultKind.ENGINE, cause, dump: cause } };
        return;
      }
      default:
    }
  }
}
