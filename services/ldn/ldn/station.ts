import type { Result } from '#horizon/result';
import { LdnResult } from '#horizon/results/ldn';
import { DisconnectReason, type NetworkInfo } from '#horizon/sysmodules/ldn/types';
import { isLinkLocal } from '#horizon/sysmodules/sockets/address';
import type { Unsubscribe } from '#mesh/bus';
import { Presence, type JoinRequest } from '#proto/air';
import { keyFrom } from '../identity';
import { presence, type Body, type Radio } from '../radio';
import { findNode, type Membership } from './membership';
import { readNetworkInfo } from './scan';

const JOIN_TIMEOUT_MS = 10_000;

const REFUSALS: Result[] = Object.values(LdnResult);

export interface Joining {
  passphrase: Uint8Array;
  userName: Uint8Array;
  version: number;
}

/** The access point that a station is with, or is about to be. */
interface Association {
  bssid: string;
  stops: Unsubscribe[];
  /** It stays true if the network ends before Connect has returned. */
  hasJoined?: true;
}

/** The console's role between OpenStation and CloseStation. */
export class Station {
  /** Where it listens for action frames while in no network. Undefined is everywhere. */
  homeChannel: number | undefined;
  private association: Association | undefined;

  constructor(
    private readonly radio: Radio,
    private readonly membership: Membership,
  ) {}

  async connect(network: NetworkInfo, { passphrase, userName, version }: Joining): Promise<void> {
    if (this.association) throw LdnResult.InvalidState;
    const { bssid, sessionId, serverRandom } = network;
    const association: Association = (this.association = { bssid, stops: [] });
    try {
      await this.join(association, { sessionId, key: keyFrom(serverRandom, passphrase), userName, version });
    } catch (thrown) {
      if (this.association === association) await this.end(DisconnectReason.DisconnectedBySystem);
      throw thrown;
    }
  }

  /** Disconnects, if it is connected. */
  leave(isByUser: boolean): Promise<void> {
    return this.end(isByUser ? DisconnectReason.DisconnectedByUser : DisconnectReason.DisconnectedBySystem);
  }

  /** Two steps, so that nobody learns of this console before its sockets can hear them. */
  private async join(association: Association, request: JoinRequest): Promise<void> {
    const { radio } = this;
    const { bssid, stops } = association;
    const demandWanted = (): void => {
      if (this.association !== association) throw LdnResult.ConnectFailed;
    };
    const answer = await radio.ask(bssid, { $case: 'joinRequest', value: request }, JOIN_TIMEOUT_MS, offerIn);
    demandWanted();
    if (typeof answer !== 'number') throw answer ?? LdnResult.NetworkNotFound;

    stops.push(radio.watch(bssid, () => void this.end(DisconnectReason.SignalLost)));
    stops.push(radio.listen((body, sender) => sender === bssid && this.hear(body, association)));
    await radio.link.attach(bssid, request.sessionId, answer);
    demandWanted();
    const isSettled = (): true | undefined => association.hasJoined || this.association !== association || undefined;
    await radio.ask(bssid, presence(Presence.JOIN_CONFIRMED), JOIN_TIMEOUT_MS, isSettled);
    if (association.hasJoined) return;
    demandWanted();
    throw LdnResult.ConnectTimedOut;
  }

  private hear(body: Body, association: Association): void {
    if (body.$case === 'farewell') {
      const isKnown = body.value !== DisconnectReason.None && body.value in DisconnectReason;
      void this.end(isKnown ? body.value : DisconnectReason.SignalLost);
    }
    const info = body.$case === 'networkUpdate' ? readNetworkInfo(body.value) : undefined;
    if (!info || !findNode(info, this.radio.mac)) return;
    association.hasJoined = true;
    this.membership.update(info);
  }

  private async end(reason: DisconnectReason): Promise<void> {
    const { association, membership, radio } = this;
    if (!association) return;
    this.association = undefined;
    for (const stop of association.stops) stop();
    radio.send(association.bssid, { $case: 'farewell', value: reason });
    if (membership.isInNetwork) await membership.leave(reason);
    else if (association.stops.length > 0) await radio.link.detach();
  }
}

/** The address that an access point offers, or why it will not. */
function offerIn(body: Body): number | Result | undefined {
  if (body.$case === 'joinOffer') return isLinkLocal(body.value) ? body.value : LdnResult.ConnectFailed;
  if (body.$case !== 'joinRefusal') return undefined;
  return REFUSALS.find(({ code }) => code === body.value) ?? LdnResult.ConnectFailed;
}
