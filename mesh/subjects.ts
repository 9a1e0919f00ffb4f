// The NATS subjects of a console, with the messages that they carry. Each is prefixed with `atoll.<console id>.`.
import * as registry from '#proto/registry';
import { Empty } from '#proto/sysmodule';
import type { MessageType } from './message-type';

export interface Topic<Message> {
  subject: string;
  message: MessageType<Message>;
}

export interface Method<Message, Response> extends Topic<Message> {
  response: MessageType<Response>;
}

export function topic<M>(subject: string, message: MessageType<M>): Topic<M> {
  return { subject, message };
}

export function method<M, R>(subject: string, message: MessageType<M>, response: MessageType<R>): Method<M, R> {
  return { subject, message, response };
}

/** The processes that accept gRPC streams. */
export const CORES = ['kernel', 'cpu-core', 'gpu-core'] as const;
export type Core = (typeof CORES)[number];

/** Answered by the sysmodule that serves the port. */
export function lookUpPort(port: string): Method<Empty, registry.Announcement> {
  // A guest chooses the name, and must not be able to put a dot or a wildcard into a subject.
  return method(`ports.${Buffer.from(port).toString('hex')}`, Empty, registry.Announcement);
}

export function lookUpCore(core: Core): Method<Empty, registry.Endpoint> {
  return method(`cores.${core}.lookup`, Empty, registry.Endpoint);
}

export function coreStarted(core: Core): Topic<registry.Endpoint> {
  return topic(`cores.${core}.started`, registry.Endpoint);
}

export const sysmoduleStarted = topic('sysmodules', registry.Announcement);
/** Answered by whoever supervises the console's processes. */
export const launch = method('launch', registry.LaunchRequest, registry.LaunchResponse);
/** Answered by the same, once the process is gone. */
export const kill = method('kill', registry.LaunchRequest, Empty);
/** These three are for processes that stand alone; see standalone.ts. */
export const rollCall = topic('roll.call', registry.RollCall);
export const rollAnswer = topic('roll.answer', registry.RollAnswer);
export const dismissal = topic('roll.dismissal', registry.LaunchRequest);
/** Answered by the kernel. */
export const guestMemory = method('memory', Empty, registry.GuestMemory);
/** Answered by gpu-core. */
export const finishFrames = method('frames.finish', registry.FinishFramesRequest, registry.FinishFramesResponse);
/** The same for the frame so far, and the run goes on. */
export const saveFrame = method('frames.save', registry.FinishFramesRequest, registry.FinishFramesResponse);
