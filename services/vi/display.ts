// The one screen: its layers, and the vsync that paces them.
//
// A buffer becomes a frame when it is queued, so that the last thing that a guest draws is never lost to its exit.
// Vsync decides only when the guest gets its buffers back.
import { ViResult } from '#horizon/results/vi';
import { DEFAULT_DISPLAY_ID } from '#horizon/sysmodules/vi/sysmodule';
import { SECOND } from '#horizon/time';
import type { Present } from '#proto/gpu';
import { GpuLink } from '#runtime/gpu-link';
import type { Event } from '#runtime/handles';
import type { System } from '#runtime/system';
import { BufferQueue } from './buffer-queue';
import { ConsoleText } from './console-text';

export const REFRESH_RATE = 60;
const VSYNC_PERIOD_NS = Math.round(SECOND / REFRESH_RATE);
const MAX_LAYERS = 16;
const MAX_VSYNCS_WITHOUT_FRAME = 8;

export interface Layer {
  /** Also the id of its queue's binder. */
  readonly id: number;
  /** A managed layer is made by am and outlives being opened; a stray one belongs to its client. */
  readonly isStray: boolean;
  /** There while the layer is open. */
  queue?: BufferQueue | undefined;
  isVisible: boolean;
  z: number;
}

interface Shown {
  queue: BufferQueue;
  frame: Present;
  vsyncCount: number;
  isRepeated: boolean;
}

export class Display {
  readonly resolution: { width: number; height: number };
  private readonly gpu: GpuLink;
  private readonly text: ConsoleText;
  private readonly layers = new Map<number, Layer>();
  private lastLayerId = 0;
  private lastVsyncNs = 0;
  private isVsyncDue = false;
  private vsyncEvent: Event | undefined;
  private shown: Shown | undefined;

  constructor(readonly system: System) {
    this.gpu = new GpuLink(system);
    this.text = new ConsoleText(system, this.gpu);
    this.resolution = system.settings.docked ? { width: 1920, height: 1080 } : { width: 1280, height: 720 };
  }

  checkId(displayId: number): void {
    if (displayId !== DEFAULT_DISPLAY_ID) throw ViResult.NotFound;
  }

  createLayer({ isStray }: { isStray: boolean }): Layer {
    if (this.layers.size >= MAX_LAYERS) throw ViResult.OperationFailed;
    const layer = { id: ++this.lastLayerId, isStray, isVisible: true, z: 0 };
    this.layers.set(layer.id, layer);
    return layer;
  }

  layer(id: number): Layer {
    const layer = this.layers.get(id);
    if (!layer) throw ViResult.NotFound;
    return layer;
  }

  open(layer: Layer): void {
    if (layer.queue) throw ViResult.OperationFailed;
    const queue: BufferQueue = new BufferQueue(this.system, this.resolution, {
      show: (frame) => this.show(layer, queue, frame),
      requestVsync: () => this.requestVsync(),
    });
    layer.queue = queue;
  }

  close(layer: Layer): void {
    layer.queue?.abandon();
    layer.queue = undefined;
  }

  destroy(layer: Layer): void {
    this.close(layer);
    this.layers.delete(layer.id);
  }

  getVsyncEvent(): Event {
    if (this.vsyncEvent) return this.vsyncEvent;
    const { timers } = this.system;
    this.vsyncEvent = this.system.createEvent();
    const options = { background: true, signals: this.vsyncEvent };
    const start = (): void => {
      timers.every(VSYNC_PERIOD_NS, () => this.vsync(), options);
      this.vsync();
    };
    // Not a background timer, which might fire late and put all that follow out of step.
    timers.after(this.untilVsync(), start);
    return this.vsyncEvent;
  }

  private untilVsync(): number {
    return VSYNC_PERIOD_NS - (this.system.now % VSYNC_PERIOD_NS);
  }

  private requestVsync(): void {
    if (this.isVsyncDue) return;
    this.isVsyncDue = true;
    this.system.timers.after(this.untilVsync(), () => {
      this.isVsyncDue = false;
      this.vsync();
      if ([...this.layers.values()].some(({ queue }) => queue?.hasPending)) this.requestVsync();
    });
  }

  private vsync(): void {
    const periodStart = this.system.now - (this.system.now % VSYNC_PERIOD_NS);
    if (periodStart === this.lastVsyncNs) return;
    this.lastVsyncNs = periodStart;
    if (this.vsyncEvent && this.shown?.queue.isShowingItsLast) void this.showAgain(this.shown);
    for (const { queue } of this.layers.values()) queue?.advance();
    this.vsyncEvent?.signal();
  }

  private async show(layer: Layer, queue: BufferQueue, frame: Present): Promise<boolean> {
    if (!layer.isVisible) return true;
    if (this.shown && this.shown.queue !== queue && this.shown.queue.isConnected) {
      this.system.reportUnimplemented('vi: composing several layers into one frame');
    }
    this.shown = { queue, frame, vsyncCount: 0, isRepeated: false };
    return this.present(frame);
  }

  /**
   * Programs from 2018 may draw straight into the buffer on the screen, and pace themselves by the event. Once one is
   * seen to do so, or has queued nothing for a while, every vsync is a frame.
   */
  private async showAgain(shown: Shown): Promise<void> {
    const onlyIfChanged = !shown.isRepeated && ++shown.vsyncCount <= MAX_VSYNCS_WITHOUT_FRAME;
    shown.isRepeated = await this.present({ ...shown.frame, onlyIfChanged });
  }

  private async present(frame: Present): Promise<boolean> {
    await this.text.prepareFor(frame);
    const { presented, consoleScreen } = await this.gpu.send({ $case: 'present', value: frame });
    if (consoleScreen) this.text.show(consoleScreen);
    if (presented) this.system.framePresented();
    return presented;
  }
}
