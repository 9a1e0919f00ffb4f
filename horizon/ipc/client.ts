// The calling end of a CMIF session, for the parts of Atoll that use a sysmodule as a guest would.
import { Result, SUCCESS } from '../result';
import { SfResult } from '../results/sf';
import { frameRequest, MessageType, parseOutcome } from './framing';
import type { Client, Interface } from './interface';
import { emptyRequest, type HipcRequest, type HipcResponse } from './message';
import type { Values } from './signature';

/** How messages travel on sessions, whose handles have the type H. */
export interface Transport<H> {
  send(session: H, request: HipcRequest<H>): Promise<HipcResponse<H>>;
  close(session: H): void;
}

export function createClient<I extends Interface, H>(table: I, transport: Transport<H>, session: H): Client<I> {
  async function call(name: string, input: Values): Promise<Values> {
    const command = table.commands.find((candidate) => candidate.name === name);
    if (!command) throw new Error(`${table.name} has no command ${name}`);
    const { signature } = command;
    if (signature.input.objects.length > 0) throw new Error(`${name} takes an object, which a client cannot send`);

    const request = emptyRequest<H>(MessageType.Request);
    const { data, pointerSizes } = signature.writeInput(request, input);
    frameRequest(request, command.row.id, data, pointerSizes);
    const response = await transport.send(session, request);
    const outcome = parseOutcome(response, 'cmif', signature.output.raw.size);
    if (outcome.result !== SUCCESS) throw Result.of(outcome.result);

    const output = signature.readOutput(response, outcome.data, signature.output.objects.length);
    signature.output.objects.forEach((slot, index) => {
      const handle = response.moveHandles[index];
      if (handle === undefined) throw SfResult.InvalidNumOutObjects;
      output[slot.name] = createClient(slot.table, transport, handle);
    });
    return output;
  }
  return { call: call as Client<I>['call'], close: () => transport.close(session) };
}
