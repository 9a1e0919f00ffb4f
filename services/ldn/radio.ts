// The console's wireless adapter. Other consoles live by the wall's clock, so waiting for them uses the host's timers,
// and whatever comes of it reaches a guest through `enter`. Without an air nobody is there, and all is repeatable.
import { randomBytes } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { LdnResult } from '#horizon/results/ldn';
import { BROADCAST_MAC, MacAddress } from '#horizon/sysmodules/ldn/types';
import { MILLISECOND } from '#horizon/time';
import { Air } from '#mesh/air';
import type { Unsubscribe } from '#mesh/bus';
import { topic } from '#mesh/subjects';
import { AirFrame, Presence } from '#proto/air';
import type { System } from '#runtime/system';
import { LocalLink } from './local-link';

const SCAN_MS = 300;
const HEARTBEAT_MS = 250;
/** Counted in beats and not by the clock, so that a console whose own host stalls does not blame its peers. */
const MAX_MISSED_HEARTBEATS = 16;
/** Between two turns; more are a flood, and are dropped. */
const MAX_ARRIVING = 1024;
const MAX_FRAME_SIZE = 0x1000;
const MAC_PATTERN = /^[0-9a-f]{12}$/;
/** The first byte of an address that no manufacturer has. */
const LOCAL_MAC_PREFIX = '02';

export type Body = NonNullable<AirFrame['body']>;
export type Listener = (body: Body, sender: string) => void;

export function presence(value: Presence): Body {
  return { $case: 'presence', value };
}

export function isPresence(body: Body, value: Presence): boolean {
  return body.$case === 'presence' && body.value === value;
}

const topicOf = (mac: string) => topic(`radio.${mac}`, AirFrame);

export class Radio {
  readonly mac: string;
  readonly link: LocalLink;
  /** The answer to a probe. It is sent without a turn, so that a busy console is found in time. */
  beacon: Body | undefined;
  private user: object | undefined;
  private air: Air | undefined;
  private opening: Promise<void> | undefined;
  private readonly listeners = new Set<Listener>();
  private readonly watches = new Set<{ mac: string; missed: number }>();
  private arriving = 0;
  private readonly random: (count: number) => Uint8Array;

  constructor(readonly system: System) {
    // Consoles that meet may well share a seed, and must still differ.
    const seeded = system.createRandom('ldn');
    this.random = system.settings.network?.air ? randomBytes : (count) => seeded.bytes(count);
    this.mac = LOCAL_MAC_PREFIX + this.randomId(MacAddress.size - 1);
    this.link = new LocalLink(system);
    system.onShutdown(async () => {
      await this.air?.close();
    });
  }

  /** `size` bytes, in hexadecimal. */
  randomId(size: number): string {
    return Buffer.from(this.random(size)).toString('hex');
  }

  /** ldn and lp2p take turns with the adapter. Returns whether it was free. */
  claim(user: object): boolean {
    if (this.user) return false;
    this.user = user;
    return true;
  }

  release(user: object): void {
    if (this.user === user) this.user = undefined;
  }

  async open(): Promise<void> {
    const settings = this.system.settings.network?.air;
    if (!settings || this.air) return;
    this.opening ??= Air.connect(settings).then(async (air) => {
      for (const mac of [this.mac, BROADCAST_MAC]) air.listen(topicOf(mac), (frame, size) => this.arrive(frame, size));
      await air.flush();
      this.air = air;
    });
    await this.system.outside(this.opening).catch((error: Error) => {
      this.opening = undefined;
      this.system.print(`[network] ${error.message}; check --nats`);
      throw LdnResult.DeviceNotAvailable;
    });
  }

  send(mac: string, body: Body): void {
    this.air?.send(topicOf(mac), { sender: this.mac, body });
  }

  /** While anyone listens, the clock keeps to the wall's. */
  listen(listener: Listener): Unsubscribe {
    const stopExpecting = this.air && this.system.expectOutside();
    this.listeners.add(listener);
    return () => {
      this.listeners.delete(listener);
      stopExpecting?.();
    };
  }

  /** The beacons of one kind that are in reach, one for each console. */
  async scan(kind: 'ldnBeacon' | 'lp2pBeacon'): Promise<Map<string, Uint8Array>> {
    const beacons = new Map<string, Uint8Array>();
    const stop = this.listen((body, sender) => {
      if (body.$case === kind && beacons.size < MAX_ARRIVING) beacons.set(sender, body.value);
    });
    this.send(BROADCAST_MAC, presence(Presence.PROBE));
    await this.wait(SCAN_MS).finally(stop);
    return beacons;
  }

  /** Sends `body`, and gives the first answer that `accept` takes, or undefined if none comes in time. */
  ask<T>(mac: string, body: Body, timeoutMs: number, accept: (answer: Body) => T | undefined): Promise<T | undefined> {
    let stop: Unsubscribe;
    return new Promise<T | undefined>((resolve) => {
      stop = this.listen((answer, sender) => {
        const accepted = sender === mac ? accept(answer) : undefined;
        if (accepted !== undefined) resolve(accepted);
      });
      this.send(mac, body);
      if (this.air) setTimeout(() => this.system.enter(() => resolve(undefined)), timeoutMs).unref();
      else resolve(undefined);
    }).finally(() => stop());
  }

  /** Trades heartbeats with a console until told to stop, and calls `onLost` if it falls silent. */
  watch(mac: string, onLost: () => void): Unsubscribe {
    const watch = { mac, missed: 0 };
    this.watches.add(watch);
    const timer = setInterval(() => {
      if (++watch.missed <= MAX_MISSED_HEARTBEATS) return this.send(mac, presence(Presence.HEARTBEAT));
      clearInterval(timer);
      this.system.enter(() => this.watches.delete(watch) && onLost());
    }, HEARTBEAT_MS);
    return () => {
      clearInterval(timer);
      this.watches.delete(watch);
    };
  }

  private wait(ms: number): Promise<void> {
    return this.air ? this.system.outside(delay(ms)) : this.system.timers.sleep(ms * MILLISECOND);
  }

  private arrive({ sender, body }: AirFrame, size: number): void {
    // The sender becomes part of a subject when it is answered.
    if (!body || !MAC_PATTERN.test(sender) || size > MAX_FRAME_SIZE) return;
    if (isPresence(body, Presence.PROBE)) {
      if (this.beacon) this.send(sender, this.beacon);
    } else if (isPresence(body, Presence.HEARTBEAT)) {
      for (const watch of this.watches) if (watch.mac === sender) watch.missed = 0;
    } else if (this.listeners.size > 0 && this.arriving < MAX_ARRIVING) {
      this.arriving++;
      this.system.enter(() => {
        this.arriving--;
        for (const listener of [...this.listeners]) listener(body, sender);
      });
    }
  }
}
