import { KernelResult } from '#horizon/results/kernel';
import { SM_PORT } from '#horizon/sysmodules/sm/sysmodule';
import { ClientPort, createSession, ServerPort } from '../ipc/port';
import type { KernelObject } from '../objects/object';
import type { Process } from '../objects/process';
import type { SomeHandlers } from './handler';

/** With its terminator. */
const PORT_NAME_LIMIT = 12;
const MAX_NAMED_PORTS = 7;

/** Makes nothing that there would be no handle for. */
function grantSession({ handles }: Process, make: () => KernelObject): { session: number } {
  if (handles.room === 0) throw KernelResult.OutOfHandles;
  return { session: handles.adopt(make()) };
}

export const portHandlers = {
  CreateSession({ isLight }, { kernel, process }) {
    const ends = createSession(kernel, process.limit, isLight);
    const [server, client] = process.handles.adoptPair(ends.server, ends.client);
    return { server, client };
  },

  CreatePort({ maxSessions, isLight }, { kernel, process }) {
    if (maxSessions <= 0) throw KernelResult.OutOfRange;
    const port = new ClientPort(kernel, { maxSessions, isLight, name: '', serverName: process.options.name });
    const [client, server] = process.handles.adoptPair(port, port.serverEnd);
    return { server, client };
  },

  // With no sessions it removes a name, once the server's end has been closed.
  ManageNamedPort({ name: address, maxSessions }, { kernel, process }) {
    const name = process.memory.readString(address, PORT_NAME_LIMIT);
    const existing = kernel.namedPorts.get(name);
    if (maxSessions < 0) throw KernelResult.OutOfRange;
    if (maxSessions === 0) {
      if (!existing && name !== SM_PORT) throw KernelResult.NotFound;
      if (!existing?.serverEnd.isClosed) throw KernelResult.InvalidState;
      kernel.namedPorts.delete(name);
      return { server: 0 };
    }
    if (existing || name === SM_PORT) throw KernelResult.InvalidState;
    if (kernel.namedPorts.size >= MAX_NAMED_PORTS) throw KernelResult.OutOfResource;
    const port = new ClientPort(kernel, { maxSessions, isLight: false, name, serverName: process.options.name });
    const server = process.handles.adopt(port.serverEnd);
    kernel.namedPorts.set(name, port);
    return { server };
  },

  ConnectToNamedPort({ name: address }, { kernel, process }) {
    const name = process.memory.readString(address, PORT_NAME_LIMIT);
    if (name === SM_PORT) return grantSession(process, () => kernel.sm.openSession());
    const port = kernel.namedPorts.get(name);
    if (!port) throw KernelResult.NotFound;
    return grantSession(process, () => port.connect(process.limit));
  },

  ConnectToPort({ port: handle }, { process }) {
    const port = process.handles.get(handle, ClientPort);
    return grantSession(process, () => port.connect(process.limit));
  },

  AcceptSession({ port: handle }, { process }) {
    const port = process.handles.get(handle, ServerPort);
    return grantSession(process, () => port.accept());
  },
} satisfies SomeHandlers;
