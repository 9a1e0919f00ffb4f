// The NATS subjects by which the gateway watches and steers a console.
import { ConsoleCommand } from '#proto/console';
import { Empty } from '#proto/sysmodule';
import * as watch from '#proto/watch';
import { method, topic } from './subjects';

/** Answered by the process that hosts the console. */
export const hostStatus = method('host.status', Empty, watch.HostStatus);
export const startRun = method('host.start', watch.StartRun, watch.StartRunResponse);
export const command = method('host.command', ConsoleCommand, Empty);
/** Published by that process. */
export const runStarted = topic('host.started', Empty);
/** Answered by the kernel while it has a run. */
export const inspect = method('run.inspect', Empty, watch.Inspection);
export const changePace = method('run.pace', watch.PaceChange, Empty);
/** Answered by gpu-core. */
export const peekFrame = method('frames.peek', watch.PeekRequest, watch.PeekedFrame);
