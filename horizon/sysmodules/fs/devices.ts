import { bool, s64Number, u32 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { copyHandle } from '../../ipc/parameters';

export const IDeviceOperator = defineInterface('IDeviceOperator', {
  IsSdCardInserted: { id: 0, out: { isInserted: bool } },
  GetSdCardSpeedMode: missing(1),
  GetSdCardCid: missing(2),
  GetSdCardUserAreaSize: { id: 3, since: '2.0.0', out: { size: s64Number } },
  GetSdCardProtectedAreaSize: missing(4),
  GetAndClearSdCardErrorInfo: missing(5),
  GetMmcCid: missing(100),
  GetMmcSpeedMode: missing(101),
  GetMmcPatrolCount: missing(112),
  GetAndClearMmcErrorInfo: missing(113),
  GetMmcExtendedCsd: missing(114),
  IsGameCardInserted: { id: 200, out: { isInserted: bool } },
  GetGameCardHandle: { id: 202, out: { handle: u32 } },
  GetGameCardUpdatePartitionInfo: missing(203),
  GetGameCardAttribute: missing(205),
  GetGameCardDeviceCertificate: missing(206),
  GetGameCardIdSet: missing(208),
  GetGameCardErrorReportInfo: missing(217),
  GetGameCardDeviceId: missing(218),
  ChallengeCardExistence: missing(219),
});

export const IEventNotifier = defineInterface('IEventNotifier', {
  GetEventHandle: { id: 0, out: { event: copyHandle } },
});
