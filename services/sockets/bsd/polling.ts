import type { PollFd, TimeVal } from '#horizon/sysmodules/sockets/bsd';
import { PollEvent } from '#horizon/sysmodules/sockets/constants';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import { MICROSECOND, SECOND } from '#horizon/time';
import type { Descriptor } from '../stack/descriptor';
import type { Blocking } from './blocking';

export const MAX_POLLED = 1024;

const ALWAYS_REPORTED = PollEvent.Error | PollEvent.HangUp;
/** What makes a descriptor count in each of select's three sets. */
const SELECTED_EVENTS = [PollEvent.In, PollEvent.Out, PollEvent.Priority];

export type Lookup = (fd: number) => Descriptor | undefined;

export function durationOf({ seconds, microseconds }: TimeVal): number | undefined {
  const isValid = seconds >= 0 && microseconds >= 0 && microseconds * MICROSECOND < SECOND;
  return isValid ? seconds * SECOND + microseconds * MICROSECOND : undefined;
}

function eventsOf({ fd, events }: PollFd, descriptor: Descriptor | undefined): number {
  if (fd < 0) return 0;
  if (!descriptor || descriptor.isClosed) return PollEvent.Invalid;
  const { readiness } = descriptor;
  return (readiness | (readiness & PollEvent.In ? PollEvent.ReadNormal : 0)) & (events | ALWAYS_REPORTED);
}

/** Returns the entries with their `revents`. */
export async function poll(blocking: Blocking, find: Lookup, entries: PollFd[], timeoutNs: number): Promise<PollFd[]> {
  const descriptors = entries.map(({ fd }) => find(fd));
  const look = (): PollFd[] =>
    entries.map((entry, index) => ({ ...entry, revents: eventsOf(entry, descriptors[index]) }));
  const watched = descriptors.filter((descriptor) => descriptor !== undefined);
  await blocking.until(watched, timeoutNs, () => look().some(({ revents }) => revents) || undefined);
  return look();
}

/** Returns the three sets with only the ready descriptors, and how many bits that leaves. */
export async function select(
  blocking: Blocking,
  find: Lookup,
  { count, sets, timeoutNs }: { count: number; sets: Uint8Array[]; timeoutNs: number },
): Promise<{ readyCount: number; readySets: Uint8Array[] }> {
  const members = sets.flatMap((set, setIndex) =>
    Array.from({ length: Math.min(count, set.length * 8) }, (_, fd) => fd)
      .filter((fd) => (set[fd >> 3] ?? 0) & (1 << (fd & 7)))
      .map((fd) => {
        const descriptor = find(fd);
        if (!descriptor) throw Errno.EBADF;
        return { fd, descriptor, setIndex };
      }),
  );
  const look = () =>
    members.filter(({ descriptor, setIndex }) => {
      if (descriptor.isClosed) throw Errno.EBADF;
      return descriptor.readiness & (SELECTED_EVENTS[setIndex] ?? 0);
    });
  const watched = members.map(({ descriptor }) => descriptor);
  await blocking.until(watched, timeoutNs, () => look().length > 0 || undefined);
  const ready = look();
  const readySets = sets.map(({ length }, index) => {
    const set = new Uint8Array(length);
    for (const { fd, setIndex } of ready) if (setIndex === index) set[fd >> 3] = (set[fd >> 3] ?? 0) | (1 << (fd & 7));
    return set;
  });
  return { readyCount: ready.length, readySets };
}
