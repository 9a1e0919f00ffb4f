import { LdnResult } from '#horizon/results/ldn';
import { State } from '#horizon/sysmodules/ldn/types';
import type { ActionFrames } from '../action-frames';
import type { Radio } from '../radio';
import { AccessPoint } from './access-point';
import { Membership } from './membership';
import { Station } from './station';

/** ldn's state machine. One service object at a time owns it, from Initialize to Finalize. */
export class Device {
  owner: object | undefined;
  role: AccessPoint | Station | undefined;
  actionFrames: ActionFrames | undefined;
  readonly membership: Membership;

  constructor(readonly radio: Radio) {
    this.membership = new Membership(radio);
  }

  get state(): State {
    const { isInNetwork } = this.membership;
    if (this.role instanceof AccessPoint) return isInNetwork ? State.AccessPointCreated : State.AccessPoint;
    if (this.role instanceof Station) return isInNetwork ? State.StationConnected : State.Station;
    return this.owner ? State.Initialized : State.None;
  }

  /** The channel on which it hears action frames; undefined for all. */
  get channel(): number | undefined {
    if (this.membership.isInNetwork) return this.membership.info.channel;
    return this.role instanceof Station ? this.role.homeChannel : undefined;
  }

  async initialize(owner: object): Promise<void> {
    await this.radio.open();
    if (!this.radio.claim(this)) throw this.owner === owner ? LdnResult.InvalidState : LdnResult.DeviceNotAvailable;
    this.owner = owner;
    this.membership.changed.signal();
  }

  open(Role: typeof AccessPoint | typeof Station): void {
    this.role = new Role(this.radio, this.membership);
    this.membership.changed.signal();
  }

  async closeRole(isByUser: boolean): Promise<void> {
    const { role } = this;
    this.role = undefined;
    this.membership.changed.signal();
    await role?.leave(isByUser);
  }

  disableActionFrames(): void {
    this.actionFrames?.close();
    this.actionFrames = undefined;
  }

  finalize(isByUser: boolean): Promise<void> {
    this.owner = undefined;
    this.radio.release(this);
    this.disableActionFrames();
    return this.closeRole(isByUser);
  }
}
