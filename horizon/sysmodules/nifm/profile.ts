import { bool, byteArray, padding, string, u16, u32BigEndian, u8, type Value } from '../../binary/codec';
import { struct } from '../../binary/struct';

export const Uuid = byteArray(16);

export const IpAddressSetting = struct(
  { isAutomatic: bool, address: u32BigEndian, mask: u32BigEndian, gateway: u32BigEndian },
  { packed: true },
);
export type IpAddressSetting = Value<typeof IpAddressSetting>;

export const DnsSetting = struct(
  { isAutomatic: bool, primary: u32BigEndian, secondary: u32BigEndian },
  { packed: true },
);
export type DnsSetting = Value<typeof DnsSetting>;

const WirelessSetting = struct({
  ssidLength: u8,
  ssid: string(0x20),
  isHidden: bool,
  authentication: u8,
  encryption: u8,
  passphrase: byteArray(0x41),
});

export const NetworkProfile = struct({
  ip: IpAddressSetting,
  dns: DnsSetting,
  proxy: byteArray(0xaa),
  mtu: u16,
  uuid: Uuid,
  name: string(0x40),
  profileType: u8,
  interfaceType: u8,
  isAutoConnect: bool,
  isLargeCapacity: bool,
  wireless: WirelessSetting,
  _padding: padding(1),
});
export type NetworkProfile = Value<typeof NetworkProfile>;

export const ProfileType = { User: 1 } as const;
export const InterfaceType = { Wireless: 1, Ethernet: 2 } as const;
export const Authentication = { Open: 1 } as const;
export const Encryption = { None: 1 } as const;
