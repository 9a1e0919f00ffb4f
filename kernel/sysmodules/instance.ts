// The kernel's side of one sysmodule for one run: its sessions, its calls in flight, and its turns.
import { sysmoduleOfPort } from '#horizon/catalog';
import { mapHandles } from '#horizon/ipc/message';
import { KernelResult } from '#horizon/results/kernel';
import { HandleKind, type Handle } from '#proto/hipc';
import type { Input, Reply } from '#proto/sysmodule';
import { ClientSession, type Call, type Slot } from '../ipc/session';
import type { Kernel } from '../kernel';
import type { Timer } from '../threads/clock';
import type { Peer } from './attachments';
import { applyEffect } from './effects';
import { describeHandle, LinkObjects } from './objects';

export class Instance {
  readonly name: string;
  readonly objects = new LinkObjects();
  readonly timers = new Map<number, Timer>();
  /** Whether a guest may be waiting for the outside world through this sysmodule. */
  isWaitingOutside = false;
  isDead = false;
  private readonly sessions = new Map<number, ClientSession>();
  private readonly sessionIds = new Map<ClientSession, number>();
  private readonly calls = new Map<number, { call: Call; session: number }>();
  private inputs: Input[] = [];

  constructor(
    readonly kernel: Kernel,
    readonly peer: Peer,
  ) {
    this.name = peer.announcement.sysmodule;
    this.post({ $case: 'boot', value: kernel.settings });
  }

  /** Queues an input. The sysmodule gets its turn before any guest runs again. */
  post(input: Input['input']): void {
    if (!this.isDead && this.inputs.push({ input }) === 1) this.kernel.errands.add(() => this.takeTurn());
  }

  connect(port: string): ClientSession {
    const id = this.objects.nextId();
    this.post({ $case: 'openSession', value: { session: id, port } });
    return Object.assign(this.createSession(id), {
      port,
      serverName: this.name,
      target: sysmoduleOfPort(port)?.ports[port],
    });
  }

  /** The object that a handle from the sysmodule names, with a reference for the message. */
  objectOf({ kind, id }: Handle): Slot {
    const known = this.objects.get(id) ?? this.sessions.get(id);
    return known?.open() ?? (kind === HandleKind.SESSION ? this.createSession(id) : undefined);
  }

  reply({ id, message }: Reply): void {
    const pending = this.calls.get(id);
    if (!pending) return;
    this.calls.delete(id);
    if (!message) this.dropSession(pending.session);
    pending.call.complete(
      message ? mapHandles(message, (handle: Handle) => this.objectOf(handle)) : KernelResult.SessionClosed,
    );
  }

  kill(): void {
    this.kernel.errands.add(() => this.peer.kill());
    this.die();
  }

  /** Its sessions close, as they would on the console. */
  die(): void {
    if (this.isDead) return;
    this.isDead = true;
    this.isWaitingOutside = false;
    for (const id of [...this.sessions.keys()]) this.dropSession(id);
    for (const { call } of this.calls.values()) call.complete(KernelResult.SessionClosed);
    for (const timer of this.timers.values()) this.kernel.clock.cancel(timer);
    this.calls.clear();
    this.objects.closeAll();
  }

  private async takeTurn(): Promise<void> {
    const { inputs } = this;
    this.inputs = [];
    if (this.isDead) return;
    const result = await this.kernel.sysmodules.exchange(this, { timeNs: this.kernel.clock.now, inputs });
    if (!result) return this.kill();
    this.isWaitingOutside = result.waitingOutside;
    for (const { effect } of result.effects) if (effect) applyEffect(this, effect);
  }

  private createSession(id: number): ClientSession {
    const session = this.kernel.router.createSession({
      receive: (call) => {
        const requestId = this.objects.nextId();
        this.calls.set(requestId, { call, session: id });
        const message = mapHandles(call.request, (object: Slot) => this.handleFor(object));
        this.post({ $case: 'request', value: { id: requestId, session: id, message } });
      },
      clientClosed: () => {
        this.dropSession(id);
        this.post({ $case: 'closeSession', value: id });
      },
    });
    this.sessions.set(id, session);
    this.sessionIds.set(session, id);
    return session;
  }

  private dropSession(id: number): void {
    const session = this.sessions.get(id);
    if (!session) return;
    session.server = undefined;
    this.sessions.delete(id);
    this.sessionIds.delete(session);
  }

  /** A session that this sysmodule serves goes back under the id that it knows. */
  private handleFor(object: Slot): Handle {
    const ownId = object instanceof ClientSession ? this.sessionIds.get(object) : undefined;
    return ownId === undefined ? this.objects.grant(object) : describeHandle(object, ownId);
  }
}
