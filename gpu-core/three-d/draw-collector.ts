// The engine draws one instance between each Begin and End. This joins them into draws of many.
import { bits, type Registers } from '../engines/registers';
import { engineError } from '../fault';
import { Method } from './methods';

const MAX_VERTICES = 1 << 24;
const InstanceMode = { First: 0, Next: 1 } as const;

export interface Draw {
  /** Maxwell's number. */
  primitive: number;
  /** Indices come from the index buffer, or from the pushbuffer. */
  indices: 'none' | 'buffer' | Uint32Array;
  first: number;
  count: number;
  firstInstance: number;
  instances: number;
}

export class DrawCollector {
  private pending: Draw | undefined;
  private instance = 0;
  private inlineIndices: number[] = [];

  constructor(
    private readonly registers: Registers,
    private readonly draw: (draw: Draw) => void,
  ) {}

  write(method: number, value: number): void {
    if (method === Method.Begin) {
      const mode = bits(value, 26, 2);
      this.instance = mode === InstanceMode.First ? 0 : this.instance + Number(mode === InstanceMode.Next);
    } else if (method === Method.VertexCount) {
      this.add('none', this.registers.get(Method.FirstVertex), value);
    } else if (method === Method.IndexCount) {
      this.add('buffer', this.registers.get(Method.FirstIndex), value);
    } else if (method !== Method.End) {
      const indices = method === Method.InlineIndex ? [value] : [bits(value, 0, 16), bits(value, 16, 16)];
      if (this.inlineIndices.push(...indices) > MAX_VERTICES) throw engineError('a draw has too many inline indices');
    } else if (this.inlineIndices.length > 0) {
      const indices = Uint32Array.from(this.inlineIndices.splice(0));
      this.add(indices, 0, indices.length);
    }
  }

  flush(): void {
    const { pending } = this;
    if (!pending) return;
    this.pending = undefined;
    this.draw(pending);
  }

  private add(indices: Draw['indices'], first: number, count: number): void {
    const { pending, instance } = this;
    const primitive = this.registers.bits(Method.Begin, 0, 16);
    if (count > MAX_VERTICES) throw engineError(`a draw has ${count} vertices`);
    const isSame = pending?.primitive === primitive && pending.indices === indices && pending.first === first;
    if (isSame && pending.count === count && pending.firstInstance + pending.instances === instance) {
      pending.instances++;
      return;
    }
    this.flush();
    if (count > 0) this.pending = { primitive, indices, first, count, firstInstance: instance, instances: 1 };
  }
}
