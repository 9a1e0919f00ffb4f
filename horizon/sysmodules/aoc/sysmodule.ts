import { s32, u64 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { clientProcessId, copyHandle, list, mapped } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';

const caller = { _placeholder: u64, _processId: clientProcessId };
const range = { _offset: s32, _count: s32 };
const listing = { count: s32, indices: mapped(list(s32)) };

export const IAddOnContentManager = defineInterface('IAddOnContentManager', {
  CountAddOnContentByApplicationId: { id: 0, until: '7.0.0', in: { _applicationId: u64 }, out: { count: s32 } },
  ListAddOnContentByApplicationId: { id: 1, until: '7.0.0', in: { ...range, _applicationId: u64 }, out: listing },
  CountAddOnContent: { id: 2, in: caller, out: { count: s32 } },
  ListAddOnContent: { id: 3, in: { ...range, ...caller }, out: listing },
  GetAddOnContentBaseIdByApplicationId: missing(4),
  GetAddOnContentBaseId: { id: 5, in: caller, out: { baseId: u64 } },
  PrepareAddOnContentByApplicationId: missing(6),
  PrepareAddOnContent: missing(7),
  GetAddOnContentListChangedEvent: { id: 8, since: '4.0.0', out: { event: copyHandle } },
  GetAddOnContentLostErrorCode: missing(9),
  GetAddOnContentListChangedEventWithProcessId: { id: 10, since: '11.0.0', in: caller, out: { event: copyHandle } },
  NotifyMountAddOnContent: missing(11),
  NotifyUnmountAddOnContent: missing(12),
  IsAddOnContentMountedForDebug: missing(13),
  CheckAddOnContentMountStatus: missing(50),
  CreateEcPurchasedEventManager: missing(100),
  CreatePermanentEcPurchasedEventManager: missing(101),
  CreateContentsServiceManager: missing(110),
});

export default defineSysmodule({ name: 'aoc', ports: { 'aoc:u': IAddOnContentManager } });
