import { encode } from '#horizon/binary/codec';
import { Lp2pResult } from '#horizon/results/lp2p';
import { ScanResult, SecurityType, type GroupInfo } from '#horizon/sysmodules/ldn/lp2p';
import { BROADCAST_MAC } from '#horizon/sysmodules/ldn/types';
import type { Address } from '#horizon/sysmodules/sockets/address';
import type { Event } from '#runtime/handles';
import { ActionFrames } from '../action-frames';
import { keyFrom } from '../identity';
import { subnetOf } from '../local-link';
import type { Radio } from '../radio';

export interface Group {
  info: GroupInfo;
  address: Address;
  frames: ActionFrames;
  /** The service object that made it, and with which it ends. */
  creator: object;
}

/** The group that this console owns, if any. */
export class GroupState {
  current: Group | undefined;
  readonly acceptedGroups = new Set<string>();
  readonly changed: Event;
  readonly joined: Event;
  private advertiseData = new Uint8Array();

  constructor(readonly radio: Radio) {
    this.changed = radio.system.createEvent();
    this.joined = radio.system.createEvent();
  }

  get group(): Group {
    if (!this.current) throw Lp2pResult.InvalidState;
    return this.current;
  }

  async create(info: GroupInfo, creator: object): Promise<void> {
    const { radio } = this;
    const address = subnetOf(info.random) + 1;
    if (!radio.claim(this)) throw Lp2pResult.DeviceNotAvailable;
    await radio.link.attach(info.groupId, info.random, address).catch((thrown: unknown) => {
      radio.release(this);
      throw thrown;
    });
    const key = keyFrom(`lp2p ${info.communicationId}`, info.key);
    const isAccepted = (bssid: string) => [radio.mac, BROADCAST_MAC, ...this.acceptedGroups].includes(bssid);
    const frames = new ActionFrames(radio, key, ({ channel, bssid }) => channel === info.channel && isAccepted(bssid));
    this.current = { info, address, frames, creator };
    this.announce();
    this.changed.signal();
  }

  async destroy(): Promise<void> {
    if (!this.current) return;
    this.current.frames.close();
    this.radio.release(this);
    this.current = this.radio.beacon = undefined;
    this.changed.signal();
    await this.radio.link.detach();
  }

  advertise(data: Uint8Array): void {
    this.advertiseData = new Uint8Array(data);
    this.announce();
  }

  /** A WPA2 group looks like any access point, and so lp2p's scan does not find it. */
  private announce(): void {
    const { advertiseData, current } = this;
    if (current?.info.securityType !== SecurityType.Encrypted) return;
    const { info } = current;
    const group = { ...info, serviceName: info.isStealthy ? '' : info.serviceName, key: proofOf(info) };
    const value = encode(ScanResult, { group, advertiseSize: advertiseData.length, advertiseData });
    this.radio.beacon = { $case: 'lp2pBeacon', value };
  }
}

/** What a beacon carries in place of the key. */
export function proofOf({ random, key }: Pick<GroupInfo, 'random' | 'key'>): Buffer {
  return Buffer.from(keyFrom(random, key), 'hex');
}
