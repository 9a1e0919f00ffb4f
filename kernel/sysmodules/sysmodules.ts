import type { ClientSession } from '../ipc/session';
import type { Kernel } from '../kernel';
import type { Attachment, Attachments } from './attachments';
import { Instance } from './instance';

/** The sysmodules that a run has used so far. Each boots when the first session to it opens. */
export class Sysmodules {
  private readonly instances = new Map<Attachment, Instance>();

  constructor(
    private readonly kernel: Kernel,
    private readonly attachments: Attachments,
  ) {}

  get isWaitingOutside(): boolean {
    for (const instance of this.instances.values()) if (instance.isWaitingOutside) return true;
    return false;
  }

  /** Undefined if no sysmodule has the port. */
  async connect(port: string): Promise<ClientSession | undefined> {
    const attachment = await this.kernel.errands.hold(() => this.attachments.lookUp(port));
    return attachment && (this.instances.get(attachment) ?? this.boot(attachment)).connect(port);
  }

  /** Clients go before the sysmodules that they use, which booted after them. */
  async shutDown(): Promise<void> {
    for (const instance of [...this.instances.values()]) {
      instance.attachment.onNews = () => undefined;
      instance.post({ $case: 'shutDown', value: {} });
      await this.kernel.errands.runAll();
      instance.die();
    }
  }

  private boot(attachment: Attachment): Instance {
    const instance = new Instance(this.kernel, attachment);
    this.instances.set(attachment, instance);
    attachment.onNews = () =>
      this.kernel.outside.arrive(() =>
        attachment.isDead ? instance.die() : instance.post({ $case: 'outside', value: {} }),
      );
    return instance;
  }
}
