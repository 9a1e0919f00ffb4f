import { createClient, type Transport } from '#horizon/ipc/client';
import type { Client, Interface } from '#horizon/ipc/interface';
import { mapHandles } from '#horizon/ipc/message';
import { Result } from '#horizon/result';
import { KernelResult } from '#horizon/results/kernel';
import { SmResult } from '#horizon/results/sm';
import type { Kernel } from '../kernel';
import { ClientSession, type Response, type Slot } from './session';

/** Lets a part of the kernel's process, such as the loader, use a sysmodule as a guest would. */
export async function connectAs<I extends Interface>(
  kernel: Kernel,
  caller: string,
  port: string,
  table: I,
): Promise<Client<I>> {
  const transport: Transport<Slot> = {
    send: (session, request) =>
      new Promise((resolve, reject) => {
        if (!(session instanceof ClientSession)) throw KernelResult.InvalidHandle;
        const complete = (outcome: Response | Result): void => {
          if (outcome instanceof Result) reject(outcome);
          else resolve(mapHandles(outcome, (object: Slot) => object?.open()));
          kernel.errands.runMicrotasks();
        };
        kernel.router.send(session, { request, complete }, caller);
      }),
    close: (session) => session?.close(),
  };
  const session = await kernel.sysmodules.connect(port);
  if (!session) throw SmResult.NotRegistered;
  return createClient<I, Slot>(table, transport, session);
}
