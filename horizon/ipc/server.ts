// The server's end of a session: finds the object and the row that a request names, and calls the handler.
import type { Firmware } from '../firmware';
import { codeOf, SUCCESS } from '../result';
import { HipcResult } from '../results/hipc';
import { SfResult } from '../results/sf';
import { IHipcManager } from './control';
import { Domain } from './domain';
import { frameResponse, framingOf, parseIntent, type Call, type Framing } from './framing';
import type { KernelHandle } from './handles';
import type { Handler, Interface, ServiceObject } from './interface';
import { emptyResponse, NO_BYTES, type HipcRequest, type HipcResponse } from './message';
import type { Signature, Values } from './signature';

type Request = HipcRequest<KernelHandle>;
type Response = HipcResponse<KernelHandle>;

export interface BoundObject {
  table: Interface;
  handler: ServiceObject;
}

export interface ServerHost {
  readonly firmware: Firmware;
  readonly pointerBufferSize: number;
  /** Makes the handle that a client gets for a new session. */
  publish(session: ServerSession): KernelHandle;
  /** The session behind a handle that a client passed back, if it is one of this host's. */
  resolve(handle: KernelHandle): ServerSession | undefined;
}

const references = new WeakMap<ServiceObject, number>();

function retain(bound: BoundObject): BoundObject {
  references.set(bound.handler, (references.get(bound.handler) ?? 0) + 1);
  return bound;
}

function release({ handler }: BoundObject): void {
  const count = (references.get(handler) ?? 1) - 1;
  references.set(handler, count);
  if (count === 0) handler.dispose?.();
}

function bare(framing: Framing, result: number): Response {
  return frameResponse(emptyResponse(), framing, { result, data: NO_BYTES, objectIds: [] });
}

export class ServerSession {
  private isClosed = false;

  private constructor(
    private readonly host: ServerHost,
    private target: BoundObject | Domain<BoundObject>,
  ) {}

  static open(host: ServerHost, bound: BoundObject): ServerSession {
    return new ServerSession(host, retain(bound));
  }

  /** Answers at once unless the handler does not. Undefined means that the client asked to close the session. */
  dispatch(request: Request): Response | Promise<Response> | undefined {
    const isDomain = this.target instanceof Domain;
    const fail = (thrown: unknown): Response => bare(framingOf(request, isDomain), codeOf(thrown));
    try {
      const intent = parseIntent(request, isDomain);
      if (intent.kind === 'close-session') return undefined;
      if (intent.kind === 'close-object') return this.closeObject(intent.objectId);
      const response = this.invoke(request, intent);
      return response instanceof Promise ? response.catch(fail) : response;
    } catch (thrown) {
      return fail(thrown);
    }
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    if (!(this.target instanceof Domain)) release(this.target);
    else if (--this.target.sessionCount === 0) this.target.removeAll().forEach(release);
  }

  private closeObject(objectId: number): Response {
    const bound = this.target instanceof Domain ? this.target.remove(objectId) : undefined;
    if (!bound) throw SfResult.TargetNotFound;
    release(bound);
    return bare('domain', SUCCESS);
  }

  private targetOf(call: Call): BoundObject {
    if (call.kind === 'control') return { table: IHipcManager, handler: this.manager() };
    const bound = this.target instanceof Domain ? this.target.get(call.objectId) : this.target;
    if (!bound) throw SfResult.TargetNotFound;
    return bound;
  }

  private invoke(request: Request, call: Call): Response | Promise<Response> {
    const { table, handler } = this.targetOf(call);
    const command = table.find(call.commandId, this.host.firmware);
    if (!command?.isServedIn(this.host.firmware)) throw SfResult.UnknownCommandId;

    const signature = command.signatureIn(call.framing);
    const input = signature.readInput(request, call.data);
    for (const { name, accepts } of signature.input.handles) {
      if (accepts && (input[name] as KernelHandle).kind !== accepts) throw HipcResult.InvalidCmifRequest;
    }
    this.resolveObjects(signature, request, call, input);
    if (this.target instanceof Domain) this.target.checkRoomFor(signature.output.objects.length);

    const method = (handler as Record<string, ((input: Values) => Values | Promise<Values>) | undefined>)[
      command.method
    ];
    if (!method) throw new Error(`${table.name} has a row for ${command.name}, but no method`);
    const output = method.call(handler, input);
    const respond = (values: Values = {}): Response => this.respond(signature, request, call.framing, values);
    return output instanceof Promise ? output.then(respond) : respond(output);
  }

  private resolveObjects(signature: Signature, request: Request, call: Call, input: Values): void {
    const slots = signature.input.objects;
    if (slots.length === 0) return;
    const { target } = this;
    const passed =
      target instanceof Domain
        ? call.objectIds.map((id) => target.get(id))
        : [...request.moveHandles, ...request.copyHandles].map((handle) => this.host.resolve(handle)?.target);
    if (passed.length !== slots.length) throw SfResult.InvalidNumInObjects;
    slots.forEach(({ name, table }, index) => {
      const bound = passed[index];
      if (bound instanceof Domain || bound?.table !== table) throw SfResult.InvalidInObject;
      input[name] = bound.handler;
    });
  }

  private respond(signature: Signature, request: Request, framing: Framing, values: Values): Response {
    const response = emptyResponse<KernelHandle>();
    const objectIds: number[] = [];
    for (const { name, table } of signature.output.objects) {
      const bound = { table, handler: values[name] as ServiceObject };
      if (framing === 'domain' && this.target instanceof Domain) objectIds.push(this.target.add(retain(bound)));
      else response.moveHandles.push(this.host.publish(ServerSession.open(this.host, bound)));
    }
    const data = signature.writeOutput(request, response, values);
    return frameResponse(response, framing, { result: SUCCESS, data, objectIds });
  }

  private manager(): Handler<typeof IHipcManager> {
    const { host, target } = this;
    const clone = (): { session: KernelHandle } => {
      if (target instanceof Domain) target.sessionCount++;
      else retain(target);
      return { session: host.publish(new ServerSession(host, target)) };
    };
    return {
      convertCurrentObjectToDomain: () => {
        if (target instanceof Domain) throw HipcResult.OutOfDomains;
        this.target = new Domain<BoundObject>();
        return { objectId: this.target.add(target) };
      },
      copyFromCurrentDomain: ({ objectId }) => {
        if (!(target instanceof Domain)) throw HipcResult.TargetNotDomain;
        const bound = target.get(objectId);
        if (!bound) throw HipcResult.DomainObjectNotFound;
        return { session: host.publish(ServerSession.open(host, bound)) };
      },
      cloneCurrentObject: clone,
      cloneCurrentObjectEx: clone,
      queryPointerBufferSize: () => ({ size: host.pointerBufferSize }),
    };
  }
}
