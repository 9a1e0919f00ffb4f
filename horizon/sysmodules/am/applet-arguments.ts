// What programs pass to the error, controller and user selection applets, and what they get back.
import { array, bool, padding, s8, string, u32, u64, u8 } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { Uid } from '../account/users';

export const ErrorType = { Normal: 0, System: 1, Application: 2, ParentalControls: 4, Record: 5 } as const;

export const ErrorHeader = struct({ type: u8, _flags: padding(5), hasErrorCode: bool }, { size: 8 });

/** As it is displayed: 2002-0001. */
const ErrorCode = struct({ category: u32, number: u32 });

const MESSAGES = { message: string(0x800), details: string(0x800) };

export const NormalError = struct({ header: ErrorHeader, code: ErrorCode, result: u32 });
export const ParentalControlsError = struct({ header: ErrorHeader, result: u32 });
export const SystemError = struct({ header: ErrorHeader, code: ErrorCode, _language: u64, ...MESSAGES });
export const ApplicationError = struct(
  { header: ErrorHeader, number: u32, _language: u64, ...MESSAGES },
  { packed: true },
);
export const ERROR_REPLY_SIZE = 2;

export const ControllerSupportMode = { ShowControllerSupport: 0 } as const;

export const ControllerSupportHeader = struct({ _sizes: padding(8), _flags: padding(2), mode: u8 });

export const ControllerSupportArgument = struct({
  minPlayers: s8,
  maxPlayers: s8,
  _flags: padding(3),
  isSinglePlayer: bool,
});

export const ControllerSupportStatus = { Done: 0, Canceled: 2 } as const;

export const ControllerSupportReply = struct({ playerCount: s8, selectedNpadId: u32, status: u32 });

export const PlayerSelectMode = { UserSelector: 0 } as const;

export const PlayerSelectArgument = struct({ mode: u32, excludedUsers: array(Uid, 8) });

export const PlayerSelectReply = struct({ result: u32, uid: Uid });
