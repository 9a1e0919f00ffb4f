// The display controller and its neighbours. On the console only vi uses them.
import { u32 } from '../../binary/codec';
import { missing } from '../../ipc/interface';
import { defineDevice } from './ioctl';

export const DisplayControl = defineDevice('/dev/nvdisp-ctrl', {
  NumOutputs: { id: 0x80040212, fields: { count: u32 } },
  GetDisplayProperties: missing(0xc0140213),
  QueryEdid: missing(0xc1100214),
  GetExtHpdInOutEvents: missing(0xc0080216),
  GetVblankHead0Event: missing(0xc0100218),
  GetVblankHead1Event: missing(0xc0100219),
  Suspend: missing(0xc0040220),
  Unknown24: missing(0x80010224),
});

export const DisplayHead = defineDevice('/dev/nvdisp-disp{0,1}', {
  GetWindow: { id: 0x40040201, fields: { window: u32 } },
  PutWindow: { id: 0x40040202, fields: { window: u32 } },
  Flip: missing(0xc4c80203),
  GetMode: missing(0x80380204),
  SetMode: missing(0x40380205),
  SetLut: missing(0x430c0206),
  ConfigCrc: missing(0x40010207),
  GetCrc: missing(0x80040208),
  GetHeadStatus: missing(0x80040209),
  ValidateMode: missing(0xc038020a),
  SetCsc: missing(0x4018020b),
  GetVblankSyncpt: missing(0xc004020c),
  GetUnderflows: missing(0x8040020d),
  SetCmu: missing(0xc99a020e),
  Dpms: missing(0xc004020f),
  GetAviInfoframe: missing(0x80600210),
  SetAviInfoframe: missing(0x40600211),
  GetModeDb: missing(0xebfc0215),
  PanelGetVendorId: missing(0xc003021a),
  GetMode2: missing(0x803c021b),
  SetMode2: missing(0x403c021c),
  ValidateMode2: missing(0xc03c021d),
  GetModeDb2: missing(0xef20021e),
  GetWinmask: { id: 0xc004021f, fields: { mask: u32 } },
  GetBacklightRange: missing(0x80080221),
  SetBacklight: missing(0x40040222),
  Unknown23: missing(0x40040223),
  SendPanelMsg: missing(0x401c0225),
  GetPanelData: missing(0xc01c0226),
});

export const Cec = defineDevice('/dev/nvcec-ctrl', {
  Enable: missing(0x40010301),
  GetPaddr: missing(0x804c0302),
  SetLaddr: missing(0x40040303),
  Write: missing(0xc04c0304),
  Read: missing(0xc04c0305),
  GetConnectionStatus: missing(0x804c0306),
  GetWriteStatus: missing(0x804c0307),
});

export const Hdcp = defineDevice('/dev/nvhdcp_up-ctrl', {
  ReadStatus: missing(0xc4880401),
  ReadM: missing(0xc4880402),
  Enable: missing(0x40010403),
  StateTransitEventData: missing(0xc0080404),
  StateCb: missing(0xc0010405),
});

export const DisplayUtility = defineDevice('/dev/nvdcutil-disp{0,1}', {
  EnableCrc: missing(0x40010501),
  VirtualEdidEnable: missing(0x40010502),
  VirtualEdidSetData: missing(0x42040503),
  GetMode: missing(0x803c0504),
  BeginTelemetryTest: missing(0x40010505),
  DsiPacketTestShortWrite: missing(0x400c0506),
  DsiPacketTestLongWrite: missing(0x40f80507),
  DsiPacketTestRead: missing(0xc0f40508),
  DpElectricTestEn: missing(0x40010509),
  DpElectricTestSettings: missing(0xc020050a),
  DpConfRead: missing(0x8070050b),
});
