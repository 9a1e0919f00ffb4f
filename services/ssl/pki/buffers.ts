// The two layouts in which ssl returns several certificates: a table, and then the DER of each.
import { encode, encodeList } from '#horizon/binary/codec';
import { SslResult } from '#horizon/results/ssl';
import { BUILT_IN_NAMES } from '#horizon/sysmodules/ssl/authorities';
import {
  ALL_CERTIFICATES,
  BuiltInCertificateInfo,
  CHAIN_MAGIC,
  ChainEntry,
  ChainHeader,
  TrustedCertStatus,
} from '#horizon/sysmodules/ssl/types';

/** Gives each certificate that it is called with the next place after the table. */
function placeAfter(tableSize: number): (der: Uint8Array) => { size: number; offset: number } {
  let end = tableSize;
  return ({ length }) => ({ size: length, offset: (end += length) - length });
}

export function packChain(chain: Uint8Array[]): Uint8Array {
  const entries = chain.map(placeAfter(ChainHeader.size + chain.length * ChainEntry.size));
  const header = encode(ChainHeader, { magic: CHAIN_MAGIC, count: chain.length });
  return Buffer.concat([header, encodeList(ChainEntry, entries), ...chain]);
}

/** A root that the host lacks is listed as removed. The list of all ends with a row that is not counted. */
export function packBuiltIns(
  builtIns: Map<number, Uint8Array>,
  ids: number[],
): { count: number; certificates: Uint8Array } {
  if (ids.length === 0 || ids.length > BUILT_IN_NAMES.size) throw SslResult.InvalidIdCount;
  const wantsAll = ids.includes(ALL_CERTIFICATES);
  const listed = wantsAll ? [...builtIns.keys()] : ids;
  if (!listed.every((id) => BUILT_IN_NAMES.has(id))) throw SslResult.UnknownId;

  const terminator = wantsAll ? [{ id: ALL_CERTIFICATES, status: TrustedCertStatus.Invalid, size: 0, offset: 0 }] : [];
  const place = placeAfter((listed.length + terminator.length) * BuiltInCertificateInfo.size);
  const rows = listed.map((id) => {
    const der = builtIns.get(id);
    if (!der) return { id, status: TrustedCertStatus.Removed, size: 0, offset: 0 };
    return { id, status: TrustedCertStatus.EnabledTrusted, ...place(der) };
  });
  const table = encodeList(BuiltInCertificateInfo, [...rows, ...terminator]);
  return {
    count: rows.length,
    certificates: Buffer.concat([table, ...listed.flatMap((id) => builtIns.get(id) ?? [])]),
  };
}
