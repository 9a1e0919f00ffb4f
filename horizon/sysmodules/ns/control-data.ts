// A program's NACP, as far as the system acts on it.
import { padding, s64Number, u64 } from '../../binary/codec';
import { struct } from '../../binary/struct';

export const ControlData = struct(
  {
    _titlesAndRatings: padding(0x3070),
    addOnContentBaseId: u64,
    _saveDataOwnerId: u64,
    accountSaveDataSize: s64Number,
    accountSaveDataJournalSize: s64Number,
    deviceSaveDataSize: s64Number,
    deviceSaveDataJournalSize: s64Number,
  },
  { size: 0x4000 },
);

/** Program ids travel between Atoll's processes as hexadecimal text. */
export function programIdOf(program: { programId: string } | undefined): bigint {
  return BigInt(`0x${program?.programId || 0}`);
}
