import type { Module } from '#horizon/formats/program';
import { NXLINK_SUFFIX, nxlinkArgument } from '#horizon/nxlink';

/**
 * Makes a command line look as if nxlink had sent the program. One that has no code to take the argument out again
 * does not get it, and neither does one whose user has given their own.
 */
export function withNxlinkHost(commandLine: string, { image, rodataOffset }: Module, capacity: number): string {
  const longer = `${commandLine} ${nxlinkArgument()}`;
  if (!commandLine.trim() || commandLine.endsWith(NXLINK_SUFFIX) || Buffer.byteLength(longer) > capacity)
    return commandLine;
  const knowsNxlink = Buffer.from(image.buffer, image.byteOffset, image.length).includes(NXLINK_SUFFIX, rodataOffset);
  return knowsNxlink ? longer : commandLine;
}
