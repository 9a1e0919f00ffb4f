// The process around a sysmodule's handlers: it announces the ports, dials the kernel, and takes its turns.
import type { Handler, Interface, ServiceObject } from '#horizon/ipc/interface';
import { DEFAULT_POINTER_BUFFER_SIZE, type SysmoduleTable } from '#horizon/sysmodule';
import { dial } from '#mesh/link';
import { runMember, type Member } from '#mesh/member';
import { Answerer } from '#mesh/shortcut';
import * as subjects from '#mesh/subjects';
import { limitYoungHeap } from '#mesh/young-heap';
import type { RunSettings } from '#proto/settings';
import { SysmoduleServiceDefinition, SysmoduleMessage, Turn, type Input } from '#proto/sysmodule';
import { Sessions } from './sessions';
import { System } from './system';
import { Turns } from './turns';

/** For each port, what makes the object behind a new session. */
export type PortFactories<Ports extends Record<string, Interface>> = {
  [Port in keyof Ports]: () => Handler<Ports[Port]>;
};

type Boot = (system: System) => Record<string, () => ServiceObject>;

/** A sysmodule's state for the length of one run. */
class Instance {
  private readonly system: System;
  private readonly sessions: Sessions;
  private factories: Record<string, () => ServiceObject> = {};

  constructor(
    private readonly table: SysmoduleTable,
    private readonly boot: Boot,
    readonly turns: Turns,
    settings: RunSettings,
    member: Member,
  ) {
    this.system = new System(settings, turns, member);
    this.sessions = new Sessions(turns, settings.firmware, table.pointerBufferSize ?? DEFAULT_POINTER_BUFFER_SIZE);
  }

  takeTurn({ timeNs, inputs }: Turn): void {
    this.turns.begin(timeNs);
    for (const input of inputs) this.turns.guard(() => this.take(input));
    this.turns.endWhenIdle();
  }

  private take({ input }: Input): void {
    switch (input?.$case) {
      case 'boot':
        this.factories = this.boot(this.system);
        return;
      case 'openSession':
        return this.openSession(input.value.session, input.value.port);
      case 'closeSession':
        return this.sessions.close(input.value);
      case 'request':
        return this.sessions.serve(input.value);
      case 'timer':
        return this.system.timers.fire(input.value);
      case 'answer':
        return this.turns.deliverAnswer(input.value);
      case 'outside':
        return this.turns.admitArrivals();
      case 'userAction':
        return this.system.deliverAction(input.value);
      case 'shutDown':
        return this.shutDown();
      case undefined:
        throw new Error('the kernel sent an input that this sysmodule does not know');
    }
  }

  private openSession(session: number, port: string): void {
    const [table, factory] = [this.table.ports[port], this.factories[port]];
    if (!table || !factory) throw new Error(`${this.table.name} does not serve ${port}`);
    this.sessions.accept(session, { table, handler: factory() });
  }

  private shutDown(): void {
    limitYoungHeap();
    this.turns.retire();
    this.turns.guard(() => this.sessions.closeAll());
    void this.turns.hold(this.system.shutDown().catch((error: unknown) => this.turns.fail(error)));
  }
}

/** The whole of a sysmodule's main.ts. `boot` is called for every run, and keeps no state from one to the next. */
export function runSysmodule<Ports extends Record<string, Interface>>(
  table: SysmoduleTable<Ports>,
  boot: (system: System) => PortFactories<NoInfer<Ports>>,
): void {
  runMember(table.name, async (member) => {
    const { bus } = member;
    const announcement = { sysmodule: table.name, ports: Object.keys(table.ports), hostPid: process.pid };
    for (const port of announcement.ports) bus.answer(subjects.lookUpPort(port), () => announcement);
    bus.publish(subjects.sysmoduleStarted, announcement);

    const link = await dial(bus, 'kernel', SysmoduleServiceDefinition);
    let instance: Instance | undefined;
    const hear = (turn: Turn): void => {
      const first = turn.inputs[0]?.input;
      if (first?.$case === 'boot') instance = new Instance(table, boot, new Turns(send), first.value, member);
      instance?.takeTurn(turn);
    };
    const shortcut = new Answerer({ link, outgoing: SysmoduleMessage, incoming: Turn, hear });
    const send = (message: SysmoduleMessage['message']): void => {
      if (message?.$case === 'result') shortcut.answer({ message }, !message.value.waitingOutside);
      else link.send({ message });
    };
    link.onMessage(hear);
    send({ $case: 'hello', value: announcement });
    send({ $case: 'shortcut', value: shortcut.offer });
    await link.closed;
    process.exit(0);
  });
}
