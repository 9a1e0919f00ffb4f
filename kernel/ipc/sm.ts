// The service manager. A name is served by a guest that registered it, or by the sysmodule that answers for it on NATS.
import { decodeText } from '#horizon/binary/codec';
import { sysmoduleOfPort } from '#horizon/catalog';
import type { KernelHandle } from '#horizon/ipc/handles';
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { mapHandles, type HipcResponse } from '#horizon/ipc/message';
import { ServerSession, type ServerHost } from '#horizon/ipc/server';
import { KernelResult } from '#horizon/results/kernel';
import { SmResult } from '#horizon/results/sm';
import smTable, { IUserInterface, SM_PORT } from '#horizon/sysmodules/sm/sysmodule';
import type { Kernel } from '../kernel';
import type { Process } from '../objects/process';
import { ClientPort } from './port';
import type { Call, ClientSession, Slot } from './session';

type In = Inputs<typeof IUserInterface>;
type Out = Outputs<typeof IUserInterface>;

const MAX_SERVICES = 0x180;
const OTHER_HANDLE: KernelHandle = { kind: 'other' };

/** A kernel object on its way out through the framework. */
class OwnHandle implements KernelHandle {
  readonly kind = 'other';

  constructor(readonly object: Slot) {}
}

function nameOf(bytes: Uint8Array): string {
  const length = bytes.includes(0) ? bytes.indexOf(0) : bytes.length;
  if (length === 0 || bytes.subarray(length).some(Boolean)) throw SmResult.InvalidServiceName;
  return decodeText(bytes);
}

function isListed(patterns: readonly string[], name: string): boolean {
  return patterns.some((pattern) => (pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern));
}

export class ServiceManager implements ServerHost {
  readonly pointerBufferSize = smTable.pointerBufferSize ?? 0;
  private readonly registered = new Map<string, { port: ClientPort; owner: Process }>();
  private readonly awaited: { name: string; resolve(): void }[] = [];

  constructor(private readonly kernel: Kernel) {}

  get firmware(): number {
    return this.kernel.settings.firmware;
  }

  openSession(): ClientSession {
    const handler: Handler<typeof IUserInterface> = new UserInterface(this.kernel, this);
    const client = this.serve(ServerSession.open(this, { table: IUserInterface, handler }));
    return Object.assign(client, { port: SM_PORT, serverName: smTable.name, target: IUserInterface });
  }

  publish(session: ServerSession): KernelHandle {
    return new OwnHandle(this.serve(session));
  }

  resolve(): undefined {
    return undefined;
  }

  has(name: string): boolean {
    return this.registered.has(name) || sysmoduleOfPort(name) !== undefined;
  }

  /** The console waits for ever for a name that nobody registers. Atoll waits only if somebody could. */
  async connect(name: string): Promise<Slot> {
    if (!this.registered.has(name)) {
      const session = await this.kernel.sysmodules.connect(name);
      if (session) return session;
      const mayRegister = ({ options, hasEnded }: Process): boolean =>
        options.role === 'sysmodule' && !hasEnded && isListed(options.hostedServices, name);
      if ([...this.kernel.processes.values()].some(mayRegister)) await this.waitFor(name);
    }
    const port = this.registered.get(name)?.port;
    if (port && !port.isSignalled) throw SmResult.OutOfSessions;
    if (port) return port.connect(this.kernel.systemLimit);
    this.kernel.journal.noteUnimplemented(`the service ${name}`);
    throw SmResult.NotRegistered;
  }

  waitFor(name: string): Promise<void> {
    return new Promise((resolve) => (this.has(name) ? resolve() : this.awaited.push({ name, resolve })));
  }

  register(owner: Process, name: string, isLight: boolean, maxSessions: number): Slot {
    if (this.has(name)) throw SmResult.AlreadyRegistered;
    if (this.registered.size >= MAX_SERVICES) throw SmResult.OutOfServices;
    if (maxSessions <= 0) throw KernelResult.OutOfRange;
    const port = new ClientPort(this.kernel, { maxSessions, isLight, name, serverName: owner.options.name });
    this.registered.set(name, { port, owner });
    for (const waiter of this.awaited.splice(0)) {
      if (waiter.name === name) waiter.resolve();
      else this.awaited.push(waiter);
    }
    this.kernel.errands.runMicrotasks();
    return port.serverEnd;
  }

  unregister(owner: Process, name: string): void {
    if (!this.has(name)) throw SmResult.NotRegistered;
    if (this.registered.get(name)?.owner !== owner) throw SmResult.NotAllowed;
    this.registered.delete(name);
  }

  forget(process: Process): void {
    for (const [name, { owner }] of this.registered) if (owner === process) this.registered.delete(name);
  }

  private serve(session: ServerSession): ClientSession {
    const receive = ({ request, complete }: Call): void => {
      const finish = (response: HipcResponse<KernelHandle> | undefined): void => {
        if (response) return complete(mapHandles(response, (handle: KernelHandle) => (handle as OwnHandle).object));
        client.server = undefined;
        complete(KernelResult.SessionClosed);
      };
      const response = session.dispatch(mapHandles(request, (_: Slot) => OTHER_HANDLE));
      if (response instanceof Promise) this.kernel.errands.follow(response.then(finish));
      else finish(response);
    };
    const client = this.kernel.router.createSession({ receive, clientClosed: () => session.close() });
    return client;
  }
}

class UserInterface implements Handler<typeof IUserInterface> {
  private process: Process | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly manager: ServiceManager,
  ) {}

  private get client(): Process {
    if (!this.process) throw SmResult.InvalidClient;
    return this.process;
  }

  registerClient({ processId }: In['RegisterClient']): void {
    this.process = this.kernel.processes.get(processId);
  }

  detachClient(): void {
    this.process = undefined;
  }

  async getServiceHandle({ name }: In['GetServiceHandle']): Promise<Out['GetServiceHandle']> {
    if (!isListed(this.client.options.usedServices, nameOf(name))) throw SmResult.NotAllowed;
    return { session: new OwnHandle(await this.manager.connect(nameOf(name))) };
  }

  registerService({ name, isLight, maxSessions }: In['RegisterService']): Out['RegisterService'] {
    if (!isListed(this.client.options.hostedServices, nameOf(name))) throw SmResult.NotAllowed;
    return { port: new OwnHandle(this.manager.register(this.client, nameOf(name), isLight, maxSessions)) };
  }

  unregisterService({ name }: In['UnregisterService']): void {
    this.manager.unregister(this.client, nameOf(name));
  }

  atmosphereHasService({ name }: In['AtmosphereHasService']): Out['AtmosphereHasService'] {
    return { isRegistered: this.manager.has(nameOf(name)) };
  }

  atmosphereWaitService({ name }: In['AtmosphereWaitService']): Promise<void> {
    return this.manager.waitFor(nameOf(name));
  }
}
