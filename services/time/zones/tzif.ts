// Reads the TZif files of RFC 8536, version 2 and later.
import { decodeText } from '#horizon/binary/codec';
import { MAX_TRANSITIONS } from '#horizon/sysmodules/time/calendar';
import { recurringTransitions } from './recurrence';
import type { LocalType, Transition, Zone } from './zone';

const COUNTS_OFFSET = 20;
const HEADER_SIZE = 44;
const TYPE_SIZE = 6;
const LEAP_CORRECTION_SIZE = 4;

interface Block {
  transitionCount: number;
  /** Where each part starts. */
  times: number;
  typeIndices: number;
  types: number;
  abbreviations: number;
  end: number;
}

function locateBlock(data: Buffer, start: number, timeSize: number): Block {
  const count = (index: number): number => data.readUInt32BE(start + COUNTS_OFFSET + index * 4);
  const [indicatorCount, leapCount, transitionCount] = [count(0) + count(1), count(2), count(3)];
  const times = start + HEADER_SIZE;
  const typeIndices = times + transitionCount * timeSize;
  const types = typeIndices + transitionCount;
  const abbreviations = types + count(4) * TYPE_SIZE;
  const end = abbreviations + count(5) + leapCount * (timeSize + LEAP_CORRECTION_SIZE) + indicatorCount;
  return { transitionCount, times, typeIndices, types, abbreviations, end };
}

export function parseTzif(data: Buffer): Zone {
  // The first block holds the same in 32 bits, for old readers.
  const block = locateBlock(data, locateBlock(data, 0, 4).end, 8);
  const types: LocalType[] = [];
  const typeAt = (index: number): LocalType => {
    const offset = block.types + index * TYPE_SIZE;
    return (types[index] ??= {
      utcOffset: data.readInt32BE(offset),
      isDaylightSaving: data.readUInt8(offset + 4) !== 0,
      abbreviation: decodeText(data.subarray(block.abbreviations + data.readUInt8(offset + 5))),
    });
  };
  const transitions = Array.from({ length: block.transitionCount }, (_, index): Transition => ({
    time: Number(data.readBigInt64BE(block.times + index * 8)),
    type: typeAt(data.readUInt8(block.typeIndices + index)),
  }));

  const footer = data.toString('latin1', block.end).trim();
  const later = recurringTransitions(footer, transitions.at(-1)?.time ?? 0, MAX_TRANSITIONS - transitions.length);
  return { initial: typeAt(0), transitions: [...transitions, ...later], repeats: later.length > 0 };
}
