// The commands of hid that choose and arrange controllers.
import type { Handler } from '#horizon/ipc/interface';
import { HidResult } from '#horizon/results/hid';
import { NPAD_IDS } from '#horizon/sysmodules/hid/npad';
import type { IHidServer } from '#horizon/sysmodules/hid/server';
import type { System } from '#runtime/system';
import type { Npads } from './npads';

/** The four lights of players 1 to 8. */
const LED_PATTERNS = [0b0001, 0b0011, 0b0111, 0b1111, 0b1001, 0b0101, 0b1101, 0b0110];

const RIGHT_JOY_CON = 1;
const DEFAULT_COMMUNICATION_MODE = 3;

type Hid = Handler<typeof IHidServer>;
type Name = Extract<keyof Hid, `${string}${'Npad' | 'Joy' | 'HomeButton' | 'Led'}${string}`>;
export type NpadCommands = Pick<Hid, Exclude<Name, `${string}ctivateNpad${string}`>>;

export function npadCommands(npads: Npads, system: System): NpadCommands {
  const modes = { handheldActivation: 0, communication: DEFAULT_COMMUNICATION_MODE };
  return {
    setSupportedNpadStyleSet: ({ styleSet }) => npads.prefer({ styleSet }),
    getSupportedNpadStyleSet: () => npads.preferences,
    setSupportedNpadIdType({ npadIds }) {
      if (npadIds.length > NPAD_IDS.length) throw HidResult.InvalidArraySize;
      npads.prefer({ npadIds: new Set(npadIds) });
    },
    setNpadJoyHoldType: ({ holdType }) => npads.prefer({ holdType }),
    getNpadJoyHoldType: () => npads.preferences,
    acquireNpadStyleSetUpdateEventHandle({ npadId }) {
      const npad = npads.get(npadId);
      npad.styleSetUpdated ??= system.createEvent();
      // Its first signal tells the program to read the style that is there already.
      npad.styleSetUpdated.signal();
      return { event: npad.styleSetUpdated };
    },
    disconnectNpad: ({ npadId }) => npads.disconnect(npadId),
    getPlayerLedPattern: ({ npadId }) => ({ pattern: LED_PATTERNS[npads.get(npadId).id] ?? 0 }),
    setNpadJoyAssignmentModeSingleByDefault: ({ npadId }) => void npads.assignSingle(npadId, false),
    setNpadJoyAssignmentModeSingle: ({ npadId, keptSide }) =>
      void npads.assignSingle(npadId, keptSide === RIGHT_JOY_CON),
    setNpadJoyAssignmentModeSingleWithDestination({ npadId, keptSide }) {
      const destination = npads.assignSingle(npadId, keptSide === RIGHT_JOY_CON);
      return { isAssigned: destination !== undefined, destination: destination ?? 0 };
    },
    setNpadJoyAssignmentModeDual: ({ npadId }) => npads.assignDual(npadId),
    mergeSingleJoyAsDualJoy: ({ first, second }) => npads.merge(first, second),
    swapNpadAssignment: ({ first, second }) => npads.swap(first, second),
    isUnintendedHomeButtonInputProtectionEnabled: ({ npadId }) => ({
      isEnabled: npads.get(npadId).isHomeButtonProtected,
    }),
    enableUnintendedHomeButtonInputProtection({ npadId, isEnabled }) {
      npads.get(npadId).isHomeButtonProtected = isEnabled;
      npads.seat();
    },
    getNpadInterfaceType({ npadId }) {
      const { attachment } = npads.get(npadId);
      if (!attachment) throw HidResult.NpadNotConnected;
      return { type: attachment.model.interfaceType };
    },
    getNpadOfHighestBatteryLevel({ npadIds }) {
      // Every battery is full.
      const npadId = npadIds.find((id) => npads.get(id).attachment);
      if (npadId === undefined) throw HidResult.NpadNotConnected;
      return { npadId };
    },
    setNpadHandheldActivationMode: ({ mode }) => void (modes.handheldActivation = mode),
    getNpadHandheldActivationMode: () => ({ mode: modes.handheldActivation }),
    setNpadCommunicationMode: ({ mode }) => void (modes.communication = mode),
    getNpadCommunicationMode: () => ({ mode: modes.communication }),
  };
}
