// The console's one user. account serves the profile, and am names the user to programs that ask for one.
import { converted, u64, type Codec } from '../../binary/codec';
import { struct } from '../../binary/struct';

const HALF_BITS = 64n;

/** A user's id as one 128-bit number, so that ids compare with `===`. */
export const Uid: Codec<bigint> = converted(
  struct({ low: u64, high: u64 }),
  ({ low, high }) => (high << HALF_BITS) | low,
  (uid) => ({ low: BigInt.asUintN(64, uid), high: uid >> HALF_BITS }),
);

/** The id that names nobody. */
export const NO_USER = 0n;

export interface User {
  readonly uid: bigint;
  readonly nickname: string;
}

export const DEFAULT_USER: User = { uid: 0x8000_6c6c_6f74_4101_1000_0000_0000_0001n, nickname: 'Atoll' };
