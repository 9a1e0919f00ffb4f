import { expect, it } from 'vitest';
import { GroupInfo, ScanResult } from './lp2p';
import { ActionFrameSettings, AddressEntry, NetworkConfig, NetworkInfo, NodeInfo, ScanFilter } from './types';

it.each([
  ['ScanFilter', ScanFilter, 0x60, { sceneId: 0xa, sessionId: 0x10, bssid: 0x24, ssid: 0x2a, flags: 0x5c }],
  ['NetworkInfo', NetworkInfo, 0x480, { sceneId: 0xa, channel: 0x48, maxNodes: 0x66, advertiseData: 0x26c }],
  ['NetworkConfig', NetworkConfig, 0x20, { sceneId: 0xa, channel: 0x10, maxNodes: 0x12, version: 0x14 }],
  ['NodeInfo', NodeInfo, 0x40, { nodeId: 0xa, userName: 0xc, version: 0x2e }],
  ['AddressEntry', AddressEntry, 0xc, { mac: 4 }],
  ['ActionFrameSettings', ActionFrameSettings, 0x80, { securityMode: 0x3c }],
  ['GroupInfo', GroupInfo, 0x200, { platform: 0x80, band: 0x84, securityType: 0x8a, priority: 0x8d, keySize: 0x1c0 }],
  ['ScanResult', ScanResult, 0x300, { advertiseSize: 0x206 }],
])("%s has the console's layout", (_name, layout, size, offsets) => {
  expect(layout).toMatchObject({ size, offsets });
});
