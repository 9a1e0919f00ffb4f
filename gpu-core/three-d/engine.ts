// The 3D engine's front: its registers and macros, and the methods that do something.
import type { Context, Engine } from '../engines/engine';
import { InlineUpload, UploadMethod } from '../engines/inline-upload';
import { bits, METHOD_COUNT, Registers } from '../engines/registers';
import { executeReport, ReportMethod } from '../engines/semaphores';
import { engineError } from '../fault';
import { MAX_CONSTANT_BUFFER_SIZE } from '../renderer/bindings';
import { DrawCollector } from './draw-collector';
import { Affects, BARRIERS, DEFAULTS, EFFECTS, MISSING_ACTIONS } from './effects';
import { Macros } from './macros';
import { Method } from './methods';
import { Painter } from './painter';
import { Queries } from './queries';

const MAX_MACRO_PARAMETERS = 1 << 22;
const ShadowMode = { Passthrough: 2, Replay: 3 } as const;

const isConstantsData = (method: number): boolean =>
  method >= Method.ConstantsData && method < Method.ConstantsData + 16;

export class ThreeDEngine implements Engine {
  private readonly registers = new Registers();
  /** What macros read, and what a driver can have replayed after changing state for a moment. */
  private readonly shadow = new Uint32Array(METHOD_COUNT);
  private readonly macros = new Macros({
    read: (method) => this.shadow[method] ?? 0,
    send: (method, value) => this.set(method, value),
  });
  private readonly upload: InlineUpload;
  private readonly queries: Queries;
  private readonly painter: Painter;
  private readonly draws: DrawCollector;
  /** A macro runs once something other than a parameter follows. */
  private call: { index: number; parameters: number[] } | undefined;

  constructor(private readonly context: Context) {
    for (const [methods, value] of DEFAULTS) for (const method of methods) this.registers.words[method] = value;
    this.shadow.set(this.registers.words);
    this.upload = new InlineUpload(context, this.registers);
    this.queries = new Queries(context, this.registers);
    this.painter = new Painter(context, this.registers, this.queries);
    this.draws = new DrawCollector(this.registers, (draw) => this.painter.draw(draw));
  }

  write(method: number, value: number): void {
    if (method >= Method.Macros && method % 2 === 1) {
      if (!this.call) throw engineError('a macro parameter came without a call');
      if (this.call.parameters.push(value) > MAX_MACRO_PARAMETERS) throw engineError('a macro has too many parameters');
      return;
    }
    if (this.call) this.runMacro();
    if (method >= Method.Macros) this.call = { index: (method - Method.Macros) / 2, parameters: [value] };
    else this.set(method, value);
  }

  writeAll(method: number, values: Uint32Array): boolean {
    if (method !== UploadMethod.Data && !isConstantsData(method)) return false;
    this.flush();
    if (!this.upload.writeAll(method, values)) this.loadConstants(values);
    return true;
  }

  flush(): void {
    if (this.call) this.runMacro();
    this.draws.flush();
  }

  private runMacro(): void {
    const { call } = this;
    this.call = undefined;
    if (call) this.macros.run(call.index, call.parameters);
  }

  private set(method: number, given: number): void {
    const { words } = this.registers;
    const mode = words[Method.ShadowMode] ?? 0;
    const value = mode === ShadowMode.Replay && method !== Method.ShadowMode ? (this.shadow[method] ?? 0) : given;
    if (mode < ShadowMode.Passthrough) this.shadow[method] = value;

    const effects = EFFECTS[method] ?? 0;
    if (!(effects & Affects.Instance)) this.draws.flush();
    if (words[method] !== value) this.painter.changes |= effects;
    words[method] = value;
    if (effects & Affects.Action) this.act(method, value);
  }

  private act(method: number, value: number): void {
    const { context, registers } = this;
    switch (method) {
      case Method.Begin:
      case Method.End:
      case Method.VertexCount:
      case Method.IndexCount:
      case Method.InlineIndex:
      case Method.InlineIndicesOf16:
        return this.draws.write(method, value);
      case Method.Clear:
        return this.painter.clear(value);
      case Method.Discard:
        return this.painter.discard(value);
      case UploadMethod.Launch:
      case UploadMethod.Data:
        return this.upload.write(method, value);
      case Method.MacroCode:
        this.macros.code[this.advance(Method.MacroCodePosition, 1)] = value;
        return;
      case Method.MacroStart:
        this.macros.starts[this.advance(Method.MacroIndex, 1)] = value;
        return;
      case Method.Syncpoint:
        return context.incrementSyncpoint(bits(value, 0, 12));
      case ReportMethod.Execute:
        return executeReport(context, registers, (counter) => this.queries.read(counter));
      case Method.CountSamples:
      case Method.ResetCounter:
      case Method.Condition:
        return this.queries.write(method, value);
      case Method.WriteHardwareRegister:
        // These registers tune the chip, and have no bearing on what it draws. The caller spins until it is told so.
        this.shadow[Method.FirmwareResult] = 1;
        return;
    }
    const missing = MISSING_ACTIONS.get(method);
    if (missing) context.report(missing);
    else if (isConstantsData(method)) this.loadConstants(Uint32Array.of(value));
    else if (BARRIERS.includes(method)) context.openedHost?.barrier();
    else this.bindConstants((method - Method.BindConstants) / 8, value);
  }

  /** Gives a position, and moves it on. */
  private advance(method: number, step: number): number {
    const position = this.registers.get(method);
    this.registers.words[method] = position + step;
    return position;
  }

  private loadConstants(values: Uint32Array): void {
    const address =
      this.registers.address(Method.ConstantsAddress) + this.advance(Method.ConstantsPosition, values.byteLength);
    this.context.space.exactly(address, values.byteLength, 'a constant buffer').writeWords(values);
  }

  private bindConstants(stage: number, value: number): void {
    const size = Math.min(this.registers.get(Method.ConstantsSize), MAX_CONSTANT_BUFFER_SIZE);
    const bank = bits(value, 0, 1) ? { address: this.registers.address(Method.ConstantsAddress), size } : undefined;
    this.painter.bindConstants(stage, bits(value, 4, 5), bank);
  }
}
