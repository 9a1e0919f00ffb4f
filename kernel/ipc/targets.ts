// Follows which interface each session and domain object has, by reading the traffic with the tables in hand. That is
// how calls get their names without any help from the servers.
import { decode, u32 } from '#horizon/binary/codec';
import type { Firmware } from '#horizon/firmware';
import { IHipcManager } from '#horizon/ipc/control';
import { framingOf, parseIntent, parseOutcome, type Framing, type Intent } from '#horizon/ipc/framing';
import type { Command, Interface } from '#horizon/ipc/interface';
import { codeOf, SUCCESS } from '#horizon/result';
import { ClientSession, type Request, type Response } from './session';

/** The interface of a session, or of each object of its domain. */
export type Target = Interface | Map<number, Interface | undefined> | undefined;

export interface Identity {
  intent: Intent | undefined;
  framing: Framing;
  table: Interface | undefined;
  command: Command | undefined;
  /** The command's name, or else its number. */
  name: string;
}

function tryParse(request: Request, isDomain: boolean): Intent | undefined {
  try {
    return parseIntent(request, isDomain);
  } catch (thrown) {
    codeOf(thrown);
    return undefined;
  }
}

export function identify({ target }: ClientSession, request: Request, firmware: Firmware): Identity {
  const isDomain = target instanceof Map;
  const intent = tryParse(request, isDomain);
  const framing = framingOf(request, isDomain);
  const own = isDomain ? intent && 'objectId' in intent && target.get(intent.objectId) : target;
  const table = intent?.kind === 'control' ? IHipcManager : own || undefined;
  if (!intent || !('commandId' in intent)) {
    return { intent, framing, table, command: undefined, name: intent?.kind ?? 'malformed' };
  }
  const command = table?.find(intent.commandId, firmware);
  return { intent, framing, table, command, name: command?.name ?? String(intent.commandId) };
}

/** Such as "fsp-srv IFile.Read". */
export function titleOf({ port }: ClientSession, { table, name }: Identity): string {
  return `${port || 'session'} ${table ? `${table.name}.` : ''}${name}`;
}

/** Notes the objects that a reply creates, and returns its result. */
export function learnFrom(session: ClientSession, { intent, framing, command }: Identity, response: Response): number {
  const output = command?.signature.output;
  const { result, data, objectIds } = parseOutcome(response, framing, output?.raw.size ?? 0);
  if (result !== SUCCESS) return result;

  const domain = session.target instanceof Map ? session.target : undefined;
  let targets: Target[] = output?.objects.map(({ table }) => table) ?? [];
  if (intent?.kind === 'close-object') domain?.delete(intent.objectId);
  if (command) objectIds.forEach((id, index) => domain?.set(id, output?.objects[index]?.table));
  if (intent?.kind === 'control') {
    const { ConvertCurrentObjectToDomain, CopyFromCurrentDomain } = IHipcManager.rows;
    targets = [intent.commandId === CopyFromCurrentDomain.id ? domain?.get(decode(u32, intent.data)) : session.target];
    if (intent.commandId === ConvertCurrentObjectToDomain.id && !(session.target instanceof Map)) {
      session.target = new Map([[decode(u32, data), session.target]]);
    }
  }
  response.moveHandles.forEach((created, index) => {
    if (!(created instanceof ClientSession) || created.port) return;
    created.port = session.port;
    created.serverName = session.serverName;
    created.target = targets[index];
  });
  return result;
}

/** Closing a domain closes its objects, so a file that was never closed would go unnoticed among the handles. */
export class OpenDomains {
  private readonly ports = new Map<Map<number, Interface | undefined>, string>();

  follow({ target, port }: ClientSession): void {
    if (!(target instanceof Map)) return;
    if (target.size > 1) this.ports.set(target, port);
    else this.ports.delete(target);
  }

  /** Every object but the first of each domain. */
  describeObjects(): string[] {
    return [...this.ports].flatMap(([domain, port]) =>
      [...domain.values()].slice(1).map((table) => `an object of ${port}${table ? ` (${table.name})` : ''}`),
    );
  }
}
