// The stream to gpu-core, as vi and nvdrv use it.
import { callsOver, dial, type Link } from '#mesh/link';
import { GpuServiceDefinition, type GpuCommand, type GpuRequest, type GpuResponse } from '#proto/gpu';
import type { System } from './system';

type Command = NonNullable<GpuCommand['command']>;

interface Connection {
  link: Link<GpuRequest, GpuResponse>;
  call(request: GpuRequest): Promise<GpuResponse>;
}

export class GpuLink {
  private connection: Promise<Connection> | undefined;
  private queued: GpuCommand[] = [];

  constructor(private readonly system: System) {
    system.onShutdown(async () => (await this.connection)?.link.close());
  }

  get queuedCount(): number {
    return this.queued.length;
  }

  /** Launches gpu-core ahead of need, without waiting for it. */
  prepare(): void {
    // A failure surfaces at the first call.
    this.connect().catch(() => undefined);
  }

  /** Keeps a command back until the next one that is sent. */
  queue(command: Command): void {
    this.queued.push({ command });
  }

  /** The guest's clock stands still until the answer is there. */
  async send(command?: Command): Promise<GpuResponse> {
    if (command) this.queue(command);
    const request = { timeNs: this.system.now, commands: this.queued };
    this.queued = [];
    const response = await this.system.hold(this.connect().then(({ call }) => call(request)));
    if (response.internalError) throw new Error(`gpu-core: ${response.internalError}`);
    for (const what of response.unimplemented) this.system.reportUnimplemented(what);
    return response;
  }

  private connect(): Promise<Connection> {
    return (this.connection ??= dial(this.system.bus, 'gpu-core', GpuServiceDefinition).then((link) => ({
      link,
      call: callsOver(link, 'gpu-core'),
    })));
  }
}
