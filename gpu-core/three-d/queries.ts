// The 3D engine's counters, and the condition under which it draws at all.
import type { Context } from '../engines/engine';
import type { Registers } from '../engines/registers';
import { hex } from '../fault';
import type { SampleCount } from '../renderer/sample-counter';
import type { Query } from '../vulkan/recorder';
import { Method } from './methods';

const REPORTED_SAMPLES = [0x02, 0x15];
const RESET_SAMPLES = 1;
const Condition = { Never: 0, Always: 1, IfNotZero: 2, IfEqual: 3, IfDifferent: 4 } as const;

export class Queries {
  allowsDrawing = true;
  /** Drivers leave counting on, which costs time, so it starts only once the guest shows an interest. */
  private samples: SampleCount | undefined;

  constructor(
    private readonly context: Context,
    private readonly registers: Registers,
  ) {}

  write(method: number, value: number): void {
    if (method === Method.Condition) this.allowsDrawing = this.holds(value);
    else if (method === Method.CountSamples && this.samples) this.context.openedHost?.recorder.endPass();
    else if (method === Method.ResetCounter && value === RESET_SAMPLES) this.countFromZero();
  }

  read(counter: number): number {
    if (!REPORTED_SAMPLES.includes(counter)) {
      this.context.report(`the 3D engine's counter ${hex(counter)}`);
      return 0;
    }
    this.context.openedHost?.sampleCounter.collect();
    return (this.samples ?? this.countFromZero()).value;
  }

  /** For a render pass that is about to begin. */
  nextQuery(): Query | undefined {
    if (!this.samples || !this.registers.isOn(Method.CountSamples)) return undefined;
    return this.context.host.sampleCounter.queryFor(this.samples);
  }

  private countFromZero(): SampleCount {
    this.context.openedHost?.recorder.endPass();
    return (this.samples = { value: 0 });
  }

  /** The address holds one report, or two to compare. */
  private holds(condition: number): boolean {
    if (condition <= Condition.Always) return condition === Condition.Always;
    const [address, size] = [
      this.registers.address(Method.ConditionAddress),
      condition === Condition.IfNotZero ? 8 : 24,
    ];
    const words = this.context.space.exactly(address, size, 'a condition').readWords();
    if (condition === Condition.IfNotZero) return words.some((word) => word !== 0);
    return (words[0] === words[4] && words[1] === words[5]) === (condition === Condition.IfEqual);
  }
}
