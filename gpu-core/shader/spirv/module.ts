// The declarations of a SPIR-V module, and its binary form.
import type { CompiledShader, Stage } from '../interface';
import type { Type } from '../ir/value';
import {
  Capability,
  Decoration,
  ExecutionMode,
  ExecutionModel,
  Op,
  Storage,
  type OpName,
  type StorageName,
} from './constants';

const MAGIC = 0x07230203;
const VERSION_1_3 = 0x00010300;
const LOGICAL_GLSL450 = [0, 1];

export type Id = number;
/** The IR has no signed type, but some of the host's interfaces do. */
export type Scalar = Type | 's32';

export function append(words: number[], name: OpName, ...operands: number[]): void {
  words.push(((operands.length + 1) << 16) | Op[name], ...operands);
}

function stringWords(text: string): number[] {
  const bytes = Buffer.alloc(4 * Math.ceil((text.length + 1) / 4));
  bytes.write(text);
  return Array.from({ length: bytes.length / 4 }, (_, index) => bytes.readUInt32LE(4 * index));
}

export class Module {
  private bound = 1;
  readonly extendedSet = this.newId();
  private readonly main = this.newId();
  private readonly capabilities = new Set<keyof typeof Capability>(['Shader']);
  private readonly features = new Set<string>();
  private readonly declared = new Map<string, Id>();
  private readonly interfaces: Id[] = [];
  private readonly modes: number[] = [];
  private readonly decorations: number[] = [];
  private readonly globals: number[] = [];
  private readonly locals: number[] = [];

  constructor(readonly stage: Stage) {}

  newId(): Id {
    return this.bound++;
  }

  require(capability: keyof typeof Capability): void {
    this.capabilities.add(capability);
  }

  /** Notes that the shader writes to a buffer or an image, which not every device lets every stage do. */
  requireStores(): void {
    if (this.stage === 'compute') return;
    this.features.add(this.stage === 'fragment' ? 'fragmentStoresAndAtomics' : 'vertexPipelineStoresAndAtomics');
  }

  mode(mode: keyof typeof ExecutionMode, ...operands: number[]): void {
    append(this.modes, 'ExecutionMode', this.main, ExecutionMode[mode], ...operands);
  }

  decorate(target: Id, decoration: keyof typeof Decoration, ...operands: number[]): void {
    append(this.decorations, 'Decorate', target, Decoration[decoration], ...operands);
  }

  /** Makes the thing of this name, the first time that it is asked for. */
  once(key: string, make: () => Id): Id {
    let id = this.declared.get(key);
    if (id === undefined) this.declared.set(key, (id = make()));
    return id;
  }

  type(name: OpName, ...operands: number[]): Id {
    return this.once(`${name} ${operands.join()}`, () => this.distinctType(name, ...operands));
  }

  scalar(type: Scalar): Id {
    return this.once(type, () => {
      if (type === 'bool') return this.type('TypeBool');
      const width = type.endsWith('64') ? 64 : 32;
      const float = type.startsWith('f');
      if (width === 64) this.require(float ? 'Float64' : 'Int64');
      return float ? this.type('TypeFloat', width) : this.type('TypeInt', width, Number(type === 's32'));
    });
  }

  /** A vector of one is a scalar. */
  vector(type: Scalar, count: number): Id {
    return count === 1 ? this.scalar(type) : this.type('TypeVector', this.scalar(type), count);
  }

  array(element: Id, length: number): Id {
    return this.type('TypeArray', element, this.constant('u32', length));
  }

  /** What a buffer holds: one array, which with no length given is as long as the buffer. */
  block(element: Id, stride: number, length?: number): Id {
    return this.once(`block ${element} ${length}`, () => {
      const array = length
        ? this.distinctType('TypeArray', element, this.constant('u32', length))
        : this.distinctType('TypeRuntimeArray', element);
      this.decorate(array, 'ArrayStride', stride);
      const block = this.distinctType('TypeStruct', array);
      this.decorate(block, 'Block');
      append(this.decorations, 'MemberDecorate', block, 0, Decoration.Offset, 0);
      return block;
    });
  }

  pointer(storage: StorageName, type: Id): Id {
    return this.type('TypePointer', Storage[storage], type);
  }

  constant(type: Scalar, bits: number | bigint): Id {
    if (type === 'bool') return this.literal(bits ? 'ConstantTrue' : 'ConstantFalse', this.scalar(type));
    const [low, high] = [Number(BigInt.asUintN(32, BigInt(bits))), Number(BigInt(bits) >> 32n)];
    return this.literal('Constant', this.scalar(type), ...(type.endsWith('64') ? [low, high] : [low]));
  }

  constantVector(type: Scalar, components: number[]): Id {
    const [first, ...rest] = components.map((bits) => this.constant(type, bits)) as [Id, ...Id[]];
    return rest.length
      ? this.literal('ConstantComposite', this.vector(type, components.length), first, ...rest)
      : first;
  }

  variable(storage: StorageName, type: Id, ...initializer: Id[]): Id {
    const [pointer, id] = [this.pointer(storage, type), this.newId()];
    append(
      storage === 'Function' ? this.locals : this.globals,
      'Variable',
      pointer,
      id,
      Storage[storage],
      ...initializer,
    );
    if (storage === 'Input' || storage === 'Output') this.interfaces.push(id);
    return id;
  }

  /** @param body the code of `main`, after its variables and before its return */
  finish(body: readonly number[]): CompiledShader {
    const voidType = this.type('TypeVoid');
    const [start, head, end]: [number[], number[], number[]] = [[], [], []];
    append(start, 'Function', voidType, this.main, 0, this.type('TypeFunction', voidType));
    append(start, 'Label', this.newId());
    append(end, 'Return');
    append(end, 'FunctionEnd');

    head.push(MAGIC, VERSION_1_3, 0, this.bound, 0);
    for (const name of this.capabilities) {
      const [number, feature]: readonly [number, string?] = Capability[name];
      append(head, 'Capability', number);
      if (feature) this.features.add(feature);
    }
    if (this.capabilities.has('ShaderViewportIndexLayerEXT')) {
      append(head, 'Extension', ...stringWords('SPV_EXT_shader_viewport_index_layer'));
    }
    append(head, 'ExtInstImport', this.extendedSet, ...stringWords('GLSL.std.450'));
    append(head, 'MemoryModel', ...LOGICAL_GLSL450);
    append(head, 'EntryPoint', ExecutionModel[this.stage], this.main, ...stringWords('main'), ...this.interfaces);
    const spirv = Uint32Array.from(
      head.concat(this.modes, this.decorations, this.globals, start, this.locals, body, end),
    );
    return { spirv, features: [...this.features].sort() };
  }

  private distinctType(name: OpName, ...operands: number[]): Id {
    const id = this.newId();
    append(this.globals, name, id, ...operands);
    return id;
  }

  private literal(name: OpName, type: Id, ...operands: number[]): Id {
    return this.once(`${name} ${type} ${operands.join()}`, () => {
      const id = this.newId();
      append(this.globals, name, type, id, ...operands);
      return id;
    });
  }
}
