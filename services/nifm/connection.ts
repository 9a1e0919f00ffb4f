import { zeroed } from '#horizon/binary/codec';
import type { Result } from '#horizon/result';
import { NifmResult } from '#horizon/results/nifm';
import {
  Authentication,
  Encryption,
  InterfaceType,
  NetworkProfile,
  ProfileType,
  Uuid,
  type DnsSetting,
  type IpAddressSetting,
} from '#horizon/sysmodules/nifm/profile';
import { ANY_ADDRESS, DEFAULT_LEASE, MTU } from '#horizon/sysmodules/sockets/address';
import { ILinkConfig, LINKS_PORT } from '#horizon/sysmodules/sockets/links';
import { NetworkMode } from '#proto/network';
import type { System } from '#runtime/system';
import type { Request } from './request';

/** The one access point in reach. */
const SSID = 'Atoll';
const MAX_PROFILES = 32;

/** The console's connection to its router, and the settings that it follows from. */
export class Connection {
  readonly requests = new Set<Request>();
  isWirelessEnabled = true;
  /** No adapter is plugged in, so this decides nothing. */
  isEthernetEnabled = true;
  isAsleep = false;
  private readonly profiles = new Map<string, NetworkProfile>();
  private readonly random;

  constructor(private readonly system: System) {
    this.random = system.createRandom('nifm');
    const blank = zeroed(NetworkProfile);
    this.saveProfile({
      ...blank,
      ip: { ...blank.ip, isAutomatic: true },
      dns: { ...blank.dns, isAutomatic: true },
      mtu: MTU,
      name: SSID,
      profileType: ProfileType.User,
      interfaceType: InterfaceType.Wireless,
      isAutoConnect: true,
      wireless: {
        ...blank.wireless,
        ssid: SSID,
        ssidLength: SSID.length,
        authentication: Authentication.Open,
        encryption: Encryption.None,
      },
    });
  }

  /** The profile that the console is connected with. */
  get profile(): NetworkProfile | undefined {
    if (this.system.settings.network?.mode === NetworkMode.OFF || !this.isWirelessEnabled) return undefined;
    if (this.isAsleep && ![...this.requests].some((request) => request.keepsAwake)) return undefined;
    return [...this.profiles.values()].find(({ wireless }) => wireless.ssid === SSID);
  }

  /** Why a request cannot be accepted. */
  get obstacle(): Result | undefined {
    if (this.profile) return undefined;
    return this.isWirelessEnabled ? NifmResult.NoConnection : NifmResult.NetworkCommunicationDisabled;
  }

  get addresses(): { ip: IpAddressSetting; dns: DnsSetting } | undefined {
    const { profile } = this;
    return (
      profile && {
        ip: profile.ip.isAutomatic ? { isAutomatic: true, ...DEFAULT_LEASE } : profile.ip,
        dns: profile.dns.isAutomatic
          ? { isAutomatic: true, primary: DEFAULT_LEASE.gateway, secondary: ANY_ADDRESS }
          : profile.dns,
      }
    );
  }

  findProfile(uuid: Uint8Array): NetworkProfile {
    const profile = this.profiles.get(uuid.join());
    if (!profile) throw NifmResult.InvalidArgument;
    return profile;
  }

  /** A profile without an id gets a new one. */
  saveProfile(profile: NetworkProfile): Uint8Array {
    const uuid = profile.uuid.some(Boolean) ? profile.uuid : this.random.bytes(Uuid.size);
    if (!this.profiles.has(uuid.join()) && this.profiles.size === MAX_PROFILES) throw NifmResult.InvalidArgument;
    this.profiles.set(uuid.join(), { ...profile, uuid });
    return uuid;
  }

  removeProfile(uuid: Uint8Array): void {
    if (!this.profiles.delete(uuid.join())) throw NifmResult.InvalidArgument;
  }

  /** Makes requests and sockets follow a change of the settings. */
  async apply(): Promise<void> {
    for (const request of this.requests) request.review();
    const { address = ANY_ADDRESS, mask = ANY_ADDRESS } = this.addresses?.ip ?? {};
    const links = await this.system.connect(LINKS_PORT, ILinkConfig);
    await links.call('SetInternetLink', { address, mask }).finally(() => links.close());
  }
}
