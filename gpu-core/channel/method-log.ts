import { hex } from '../fault';

const LENGTH = 64;

/** The latest methods of a channel, for crash dumps. */
export class MethodLog {
  private readonly entries = new Uint32Array(LENGTH * 3);
  private count = 0;

  add(subchannel: number, method: number, value: number): void {
    const at = (this.count++ % LENGTH) * 3;
    this.entries[at] = subchannel;
    this.entries[at + 1] = method;
    this.entries[at + 2] = value;
  }

  lines(nameOfEngine: (subchannel: number, method: number) => string): string[] {
    const first = Math.max(this.count - LENGTH, 0);
    return Array.from({ length: this.count - first }, (_, index) => {
      const [subchannel = 0, method = 0, value = 0] = this.entries.subarray(((first + index) % LENGTH) * 3);
      return `  ${nameOfEngine(subchannel, method).padEnd(15)}${hex(method).padEnd(7)}${hex(value)}`;
    });
  }
}
