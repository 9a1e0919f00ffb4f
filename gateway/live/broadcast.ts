// Sends the state, the screen and the sound to viewers. It looks at the console at its own pace, never at theirs.
import { setTimeout } from 'node:timers/promises';
import type { WebSocket } from 'ws';
import { runStarted } from '#mesh/watch-subjects';
import type { StateEvent, Topic } from '../schemas';
import type { Watcher } from '../watcher';
import { Camera } from './camera';
import { SoundTap } from './sound';

const STATE_EVERY_MS = 250;
const SOUND_EVERY_MS = 40;
const FRAME_EVERY_MS = 16;
/** For thumbnails alone. */
const UNWATCHED_FRAME_EVERY_MS = 500;
/** At full speed, each look at the screen and each redrawing of a page takes its time from the run. */
const FULL_SPEED_EVERY_MS = 1000;
const AFTER_ERROR_MS = 2000;
/** With no viewer and no run for this long, there is nothing to look at until one of them comes. */
const DOZE_AFTER_MS = 2000;
/** In case the word of a new run is lost. */
const DOZE_MS = 10_000;
const MAX_BUFFERED_SIZE = 2 << 20;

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
  private updatedAtMs = 0;
  private neededAtMs = performance.now();
  private doze: AbortController | undefined;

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
    this.wake();
    if (topic === 'state') this.sendState();
    if (topic === 'screen') this.sendScreen();
    return () => this.viewers.delete(viewer);
  }

  start(onError: (error: unknown) => void): void {
    const repeat = async (work: () => Promise<number> | number): Promise<never> => {
      for (;;) {
        const restMs = await Promise.resolve().then(work).catch(onError);
        await this.rest(restMs ?? AFTER_ERROR_MS);
      }
    };
    this.watcher.bus?.subscribe(runStarted, () => this.wake());
    void repeat(() => this.lookAtState());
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

  private wake(): void {
    this.neededAtMs = performance.now();
    this.doze?.abort();
    this.doze = undefined;
  }

  private rest(ms: number): Promise<void> {
    if (this.viewers.size > 0 || this.watcher.run?.isLive) this.wake();
    if (performance.now() - this.neededAtMs < DOZE_AFTER_MS) return setTimeout(ms);
    const { signal } = (this.doze ??= new AbortController());
    return setTimeout(DOZE_MS, undefined, { signal }).catch(() => undefined);
  }

  private isWatched(topic: Topic): boolean {
    return [...this.viewers].some((viewer) => viewer.topic === topic);
  }

  private sendState(): void {
    if (!this.isWatched('state') || this.watcher.run?.isOpen === false) return;
    this.offer('state', JSON.stringify({ state: this.watcher.state(), dropped: this.dropped } satisfies StateEvent));
  }

  private sendScreen(): void {
    if (this.isWatched('screen') && this.watcher.run?.isOpen) this.offer('screen', this.camera?.picture());
  }

  /** At full speed the state and the screen go out together, so that a page draws once for both. */
  private async lookAtState(): Promise<number> {
    await this.watcher.refresh();
    if (this.watcher.run?.isAtFullSpeed) {
      if (performance.now() - this.updatedAtMs < FULL_SPEED_EVERY_MS) return STATE_EVERY_MS;
      this.updatedAtMs = performance.now();
      await this.camera?.look();
      this.sendScreen();
    }
    this.sendState();
    return STATE_EVERY_MS;
  }

  private async lookAtScreen(): Promise<number> {
    const { camera } = this;
    if (!camera?.run.isOpen || camera.run.isAtFullSpeed) return STATE_EVERY_MS;
    const startMs = performance.now();
    await camera.look();
    this.sendScreen();
    if (!this.isWatched('screen') || !camera.run.isLive) return UNWATCHED_FRAME_EVERY_MS;
    // Resting for as long as the look took leaves gpu-core to the run for most of the time.
    return Math.max(FRAME_EVERY_MS, performance.now() - startMs);
  }
}
