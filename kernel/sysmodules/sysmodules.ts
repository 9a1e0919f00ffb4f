import { sysmoduleOfPort } from '#horizon/catalog';
import type { Turn, TurnResult } from '#proto/sysmodule';
import type { ClientSession } from '../ipc/session';
import type { Kernel } from '../kernel';
import type { Attachments, Peer } from './attachments';
import { Instance } from './instance';

/** The sysmodules that a run has used so far. Each boots when the first session to it opens, also after a death. */
export class Sysmodules {
  private readonly instances = new Map<string, Instance>();
  private turnCount = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly attachments: Attachments,
  ) {}

  get isWaitingOutside(): boolean {
    for (const instance of this.instances.values()) if (instance.isWaitingOutside) return true;
    return false;
  }

  named(name: string): Instance | undefined {
    const instance = this.instances.get(name);
    return instance?.isDead ? undefined : instance;
  }

  /** Undefined if no sysmodule has the port. */
  async connect(port: string): Promise<ClientSession | undefined> {
    const peer = await this.kernel.errands.hold(() => this.lookUp(port));
    return peer && (this.named(peer.announcement.sysmodule) ?? this.boot(peer)).connect(port);
  }

  /** Resolves to undefined if the sysmodule dies first. */
  async exchange({ name, peer }: Instance, turn: Turn): Promise<TurnResult | undefined> {
    const { replay, recorder } = this.kernel;
    const number = ++this.turnCount;
    const result = replay?.diesIn(name, number) ? undefined : await peer.exchange(turn);
    recorder.turn(name, number, turn, result);
    return result;
  }

  /** One at a time, in the order in which they booted. */
  async shutDown(): Promise<void> {
    for (const instance of [...this.instances.values()]) {
      instance.post({ $case: 'shutDown', value: {} });
      await this.kernel.errands.runAll();
      instance.die();
    }
  }

  /** One that has died unnoticed still counts, so that the run learns of a death at a recorded point only. */
  private async lookUp(port: string): Promise<Peer | undefined> {
    const { replay } = this.kernel;
    const booted = [...this.instances.values()].find((at) => !at.isDead && at.peer.announcement.ports.includes(port));
    const table = sysmoduleOfPort(port);
    if (booted) return booted.peer;
    if (!replay || (table && !table.facesHost)) return this.attachments.lookUp(port);
    return replay.standInFor(port) ?? (table && replay.absentee(table.name, port));
  }

  private boot(peer: Peer): Instance {
    const instance = new Instance(this.kernel, peer);
    const { name } = instance;
    this.instances.set(name, instance);
    this.kernel.recorder.booted(peer.announcement);
    peer.onNews = () => {
      if (!instance.isDead) this.kernel.outside.enter({ $case: peer.isDead ? 'death' : 'wake', value: name });
    };
    return instance;
  }
}
