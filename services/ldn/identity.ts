// What tells one program's networks from another's.
import { createHash } from 'node:crypto';
import { array, decode, s64 } from '#horizon/binary/codec';
import type { System } from '#runtime/system';

/** Where a NACP lists the local communication ids of its program. */
const COMMUNICATION_IDS_OFFSET = 0x30b0;
const CommunicationIds = array(s64, 8);

/**
 * `wanted` if the program may use it, its own id in place of `placeholder`, and otherwise undefined. A program that
 * lists no ids may use any.
 */
export function communicationIdFor({ settings }: System, wanted: bigint, placeholder: bigint): bigint | undefined {
  const listed = decode(CommunicationIds, settings.program?.controlData ?? new Uint8Array(), COMMUNICATION_IDS_OFFSET);
  if (wanted === placeholder) return listed[0];
  return listed.includes(wanted) || listed.every((id) => id === 0n) ? wanted : undefined;
}

/** Stands for the key that the console would derive from these. */
export function keyFrom(salt: string, secret: Uint8Array): string {
  return createHash('sha256').update(`${salt}/`).update(secret).digest('hex');
}
