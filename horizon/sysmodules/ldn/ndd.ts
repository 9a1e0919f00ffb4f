// ndd existed only in 5.x. Its commands are known by name alone, which says enough about the switches and no more.
import { bool } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';

const FIVE = { since: '5.0.0', until: '6.0.0', partial: 'the setting is remembered; no data is exchanged' } as const;

export const INddService = defineInterface('INddService', {
  EnableAutoCommunication: { id: 0, ...FIVE },
  DisableAutoCommunication: { id: 1, ...FIVE },
  IsAutoCommunicationEnabled: { id: 2, ...FIVE, out: { isEnabled: bool } },
  EnablePowerSave: { id: 3, ...FIVE },
  DisablePowerSave: { id: 4, ...FIVE },
  IsPowerSaveEnabled: { id: 5, ...FIVE, out: { isEnabled: bool } },
  IsNetworkActive: missing(6),
  AcquireSendDataUpdateEvent: missing(7),
  AddSendData: missing(8),
  ClearSendData: missing(9),
  GetSendData: missing(10),
  AcquireReceiveDataEvent: missing(11),
  GetCurrentReceiveDataCounter: missing(12),
  GetOldestReceiveDataCounter: missing(13),
  GetNextReceiveDataCounter: missing(14),
  GetAvailableReceiveDataCount: missing(15),
  GetRecentReceiveDataCounter: missing(16),
  GetReceiveData: missing(17),
  AddReceiveData: missing(18),
  ClearReceiveData: missing(19),
  ClearDataIdFilter: missing(20),
  AcquireDeviceScanEvent: missing(21),
  StartDeviceScan: missing(22),
  CancelDeviceScan: missing(23),
  GetDeviceScanResult: missing(24),
});
