import { defineResults } from '../result';

export const HidResult = defineResults('hid', 202, {
  InvalidSixAxisStyle: 100,
  InvalidSixAxisDeviceIndex: 107,
  InvalidVibrationStyle: 122,
  InvalidVibrationNpadId: 123,
  InvalidVibrationDeviceIndex: 124,
  VibrationArraySizeMismatch: 131,
  InvalidSixAxisFusionRange: 423,
  NpadIsDualJoyCon: 601,
  NpadIsSameType: 602,
  InvalidNpadId: 709,
  NpadNotConnected: 710,
  InvalidArraySize: 715,
});
