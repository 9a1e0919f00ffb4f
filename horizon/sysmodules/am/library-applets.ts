import { bool, s64Number, u32 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { copyHandle, object, transferMemoryHandle } from '../../ipc/parameters';
import { IStorage } from './storage';

export const AppletId = {
  Auth: 0x0a,
  Cabinet: 0x0b,
  Controller: 0x0c,
  DataErase: 0x0d,
  Error: 0x0e,
  NetConnect: 0x0f,
  PlayerSelect: 0x10,
  SoftwareKeyboard: 0x11,
  MiiEdit: 0x12,
  Web: 0x13,
  Shop: 0x14,
  PhotoViewer: 0x15,
  Set: 0x16,
  OfflineWeb: 0x17,
  LoginShare: 0x18,
  WifiWebAuth: 0x19,
  MyPage: 0x1a,
} as const;

export const LibraryAppletMode = { AllForeground: 0, Background: 1, NoUi: 2, BackgroundIndirect: 3 } as const;

const STORAGE = { storage: object(IStorage) };

export const ILibraryAppletAccessor = defineInterface('ILibraryAppletAccessor', {
  GetAppletStateChangedEvent: { id: 0, out: { event: copyHandle } },
  IsCompleted: { id: 1, out: { isCompleted: bool } },
  Start: { id: 10 },
  RequestExit: { id: 20 },
  Terminate: { id: 25 },
  GetResult: { id: 30 },
  SetOutOfFocusApplicationSuspendingEnabled: missing(50),
  PresetLibraryAppletGpuTimeSliceZero: {
    id: 60,
    since: '10.0.0',
    partial: 'Applets draw nothing, so it changes nothing',
  },
  PushInData: { id: 100, in: STORAGE },
  PopOutData: { id: 101, out: STORAGE },
  PushExtraStorage: missing(102),
  PushInteractiveInData: { id: 103, in: STORAGE },
  PopInteractiveOutData: { id: 104, out: STORAGE },
  GetPopOutDataEvent: { id: 105, out: { event: copyHandle } },
  GetPopInteractiveOutDataEvent: { id: 106, out: { event: copyHandle } },
  NeedsToExitProcess: missing(110),
  GetLibraryAppletInfo: { id: 120, out: { appletId: u32, mode: u32 } },
  RequestForAppletToGetForeground: missing(150),
  GetIndirectLayerConsumerHandle: missing(160),
});

export const ILibraryAppletCreator = defineInterface('ILibraryAppletCreator', {
  CreateLibraryApplet: {
    id: 0,
    in: { appletId: u32, mode: u32 },
    out: { accessor: object(ILibraryAppletAccessor) },
    partial: 'Only the keyboard, error, controller and user selection applets, which draw nothing',
  },
  TerminateAllLibraryApplets: { id: 1 },
  AreAnyLibraryAppletsLeft: { id: 2, out: { areAnyLeft: bool } },
  CreateStorage: { id: 10, in: { size: s64Number }, out: STORAGE },
  CreateTransferMemoryStorage: {
    id: 11,
    in: { isWritable: bool, size: s64Number, memory: transferMemoryHandle },
    out: STORAGE,
  },
  CreateHandleStorage: missing(12),
});
