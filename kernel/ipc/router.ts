// The one path of every HIPC message, from any caller to any server.
import { formatFirmware } from '#horizon/firmware';
import { Result } from '#horizon/result';
import { KernelResult } from '#horizon/results/kernel';
import { chooseFault, injectFault } from '../faults/ipc-faults';
import type { Kernel } from '../kernel';
import type { Thread } from '../threads/thread';
import { readReceiveBuffers } from './guest-client';
import { ClientSession, closeHandles, type Call, type Response, type Server } from './session';
import { identify, learnFrom, OpenDomains, titleOf, type Identity } from './targets';

const RECENT_CALL_COUNT = 16;

/** A guest thread, or the name of a sysmodule. */
export type Caller = Thread | string;

export class Router {
  readonly domains = new OpenDomains();
  private lastSessionId = 0;

  constructor(private readonly kernel: Kernel) {}

  createSession(server: Server): ClientSession {
    return new ClientSession(++this.lastSessionId, server);
  }

  /** Takes over the references in the request. The call may be complete when this returns its title. */
  send(session: ClientSession, call: Call, caller: Caller): string {
    const { trace, clock, settings } = this.kernel;
    const { request, origin } = call;
    const identity = identify(session, request, settings.firmware);
    if (identity.command?.row.readsOutputs && origin) request.receiveContents = readReceiveBuffers(origin);
    const fault = chooseFault(this.kernel, session, identity);
    const title = titleOf(session, identity) + (fault ? ` [fault ${fault.rule.text}]` : '');
    const id = trace.request(session, identity, request, caller, fault?.rule.text);
    const recent = { timeNs: clock.now, title, result: undefined as number | undefined };
    if (typeof caller !== 'string' && caller.recentCalls.push(recent) > RECENT_CALL_COUNT) caller.recentCalls.shift();
    if (!fault) this.noteIfUnimplemented(identity, title);

    session.open();
    const complete = (outcome: Response | Result): void => {
      const response = outcome instanceof Result ? undefined : outcome;
      recent.result = outcome instanceof Result ? outcome.code : learnFrom(session, identity, outcome);
      if (origin?.process.options.role === 'application') this.domains.follow(session);
      trace.reply(id, recent.result, response);
      call.complete(outcome);
      if (response) closeHandles(response);
      closeHandles(request);
      session.close();
    };
    const forward = (next: Call): void =>
      session.server ? session.server.receive(next) : next.complete(KernelResult.SessionClosed);
    if (fault) injectFault(this.kernel, fault, session, identity, { request, origin, complete }, forward);
    else forward({ request, origin, complete });
    return title;
  }

  private noteIfUnimplemented({ intent, table, command }: Identity, title: string): void {
    const { firmware } = this.kernel.settings;
    if (!table || !intent || !('commandId' in intent) || command?.isServedIn(firmware)) return;
    const isOfOtherFirmware = command && !command.existsIn(firmware);
    const note = isOfOtherFirmware ? `, which firmware ${formatFirmware(firmware)} does not have` : '';
    this.kernel.journal.noteUnimplemented(command ? `${title} (${intent.commandId})${note}` : title);
  }
}
