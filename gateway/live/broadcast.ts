// Sends the state, the screen and the sound to viewers. It looks at the console at its own pace, never at theirs.
import { setTimeout } from 'node:timers/promises';
import type { WebSocket } from 'ws';
import type { StateEvent } from '../schemas';
import type { Watcher } from '../watcher';
import { Camera, THUMBNAIL_EVERY_MS } from './camera';
import { SoundTap } from './sound';

const STATE_EVERY_MS = 250;
const SOUND_EVERY_MS = 40;
/** In real time, and at full speed, where every look takes time from the run. */
const FRAME_EVERY_MS = { realTime: 16, fullSpeed: THUMBNAIL_EVERY_MS };
/** After each look at the screen the gateway rests for this many times as long as the look took. */
const REST_FACTOR = { realTime: 1, fullSpeed: 12 };
const MAX_REST_MS = 2000;
const MAX_BUFFERED_SIZE = 2 << 20;

export type Topic = 'state' | 'screen' | 'sound';

interface Viewer {
  socket: Pick<WebSocket, 'bufferedAmount' | 'send'>;
  topic: Topic;
  /** What it was last offered, and whether it has that. */
  latest?: { message: unknown; isSent: boolean };
}

export class Broadcast {
  readonly viewers = new Set<Viewer>();
  /** By all viewers, of all topics. */
  dropped = 0;
  private shown: { camera: Camera; sound: SoundTap } | undefined;

  constructor(private readonly watcher: Watcher) {}

  get camera(): Camera | undefined {
    const { run, bus } = this.watcher;
    if (run && this.shown?.camera.run !== run) {
      this.shown = { camera: new Camera(bus, run), sound: new SoundTap(run.fileOf('audio.wav')) };
    }
    return this.shown?.camera;
  }

  /** Returns the function that takes the viewer off again. */
  add(socket: Viewer['socket'], topic: Topic): () => void {
    const viewer = { socket, topic };
    this.viewers.add(viewer);
    if (topic === 'state') this.sendState();
    if (topic === 'screen') this.sendScreen();
    return () => this.viewers.delete(viewer);
  }

  start(onError: (error: unknown) => void): void {
    const repeat = async (work: () => Promise<number> | number): Promise<never> => {
      for (;;) {
        const restMs = await Promise.resolve().then(work).catch(onError);
        await setTimeout(restMs ?? MAX_REST_MS);
      }
    };
    void repeat(async () => {
      await this.watcher.refresh();
      this.sendState();
      return STATE_EVERY_MS;
    });
    void repeat(() => this.lookAtScreen());
    void repeat(() => {
      if (!this.isWatched('sound') || !this.camera?.run.isLive) return STATE_EVERY_MS;
      this.offer('sound', this.shown?.sound.read());
      return SOUND_EVERY_MS;
    });
  }

  /** A viewer that lags misses messages, and gets the latest once it has caught up. */
  offer(topic: Topic, message: string | Buffer | undefined): void {
    for (const viewer of this.viewers) {
      if (message === undefined || viewer.topic !== topic) continue;
      if (viewer.latest?.message !== message) {
        if (viewer.latest?.isSent === false) this.dropped++;
        viewer.latest = { message, isSent: false };
      }
      if (viewer.latest.isSent || viewer.socket.bufferedAmount > MAX_BUFFERED_SIZE) continue;
      viewer.socket.send(message);
      viewer.latest.isSent = true;
    }
  }

  private isWatched(topic: Topic): boolean {
    return [...this.viewers].some((viewer) => viewer.topic === topic);
  }

  private sendState(): void {
    if (!this.isWatched('state')) return;
    this.offer('state', JSON.stringify({ state: this.watcher.state(), dropped: this.dropped } satisfies StateEvent));
  }

  private sendScreen(): void {
    if (this.isWatched('screen')) this.offer('screen', this.camera?.picture());
  }

  private async lookAtScreen(): Promise<number> {
    const startMs = performance.now();
    const { camera } = this;
    await camera?.look();
    this.sendScreen();
    const { isRealTime, isPaused } = camera?.run.inspection ?? {};
    const pace = this.isWatched('screen') && camera?.run.isLive && (isRealTime || isPaused) ? 'realTime' : 'fullSpeed';
    return Math.max(FRAME_EVERY_MS[pace], Math.min(MAX_REST_MS, REST_FACTOR[pace] * (performance.now() - startMs)));
  }
}
