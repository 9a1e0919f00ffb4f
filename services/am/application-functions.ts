import { decode, encode, string } from '#horizon/binary/codec';
import type { Handler } from '#horizon/ipc/interface';
import { Result, SUCCESS } from '#horizon/result';
import { AmResult } from '#horizon/results/am';
import { DEFAULT_USER } from '#horizon/sysmodules/account/users';
import {
  LaunchParameterKind,
  PRESELECTED_USER_MAGIC,
  PreselectedUser,
  type IApplicationFunctions,
} from '#horizon/sysmodules/am/application-functions';
import type { Application } from './application';
import { accept } from './self-controller';

const NACP_DISPLAY_VERSION = { offset: 0x3060, codec: string(0x10) };
const DEVICE_ID_SIZE = 0x10;
const NO_PREVIOUS_PROGRAM = -1;

export function applicationFunctions({ shell }: Application): Handler<typeof IApplicationFunctions> {
  const { system, heap } = shell;
  const { language, program } = system.settings;
  let hasPreselectedUser = true;
  return {
    popLaunchParameter({ kind }) {
      if (kind !== LaunchParameterKind.PreselectedUser || !hasPreselectedUser) throw AmResult.NoDataInChannel;
      hasPreselectedUser = false;
      const user = { magic: PRESELECTED_USER_MAGIC, isSelected: true, uid: DEFAULT_USER.uid };
      return { storage: heap.hold(encode(PreselectedUser, user)) };
    },
    getDesiredLanguage: () => ({ language }),
    setTerminateResult({ result }) {
      if (result !== SUCCESS) system.print(`[am] the program set its terminate result to ${Result.of(result)}`);
    },
    getDisplayVersion: () => ({
      version: decode(
        NACP_DISPLAY_VERSION.codec,
        program?.controlData ?? new Uint8Array(),
        NACP_DISPLAY_VERSION.offset,
      ),
    }),
    beginBlockingHomeButtonShortAndLongPressed: accept,
    endBlockingHomeButtonShortAndLongPressed: accept,
    beginBlockingHomeButton: accept,
    endBlockingHomeButton: accept,
    setMediaPlaybackStateForApplication: accept,
    notifyRunning: () => ({ isRunning: true }),
    getPseudoDeviceId: () => ({ id: system.createRandom(`device id of ${program?.programId}`).bytes(DEVICE_ID_SIZE) }),
    isGamePlayRecordingSupported: () => ({ isSupported: false }),
    getPreviousProgramIndex: () => ({ index: NO_PREVIOUS_PROGRAM }),
  };
}
