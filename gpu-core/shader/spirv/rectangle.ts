// Maxwell can fill a triangle's bounding rectangle on screen instead of the triangle. Vulkan cannot, so a geometry
// shader makes the rectangle, and extends the triangle's plane and attributes out to its corners.
import { addressesIn, Attribute, isClipDistance, isGeneric, isLegacy, vectorOf } from '../attributes';
import { NO_HEADER } from '../header';
import type { CompiledShader, Varyings } from '../interface';
import { f32, u32, type Value } from '../ir/value';
import { Code } from './code';
import type { Context } from './context';
import { Module } from './module';
import { declareStage } from './stages';
import { outputVertex, readAttribute } from './vertices';

type Three = readonly [Value, Value, Value];

const each = (make: (index: 0 | 1 | 2) => Value): Three => [make(0), make(1), make(2)];
const sum = ([a, b, c]: Three): Value => a.add(b).add(c);

function createContext(previous: Varyings): Context {
  const module = new Module('geometry');
  const outputs = { ...previous, patchVectors: 0 };
  return {
    stage: 'geometry',
    header: { ...NO_HEADER, outputs, threadsPerPrimitive: 1, outputTopology: 'triangleStrip', maxOutputVertices: 4 },
    state: { host: { subgroupSize: 1, storageAlignment: 1 }, previous, inputPrimitive: 'triangles' },
    module,
    code: new Code(module, (leaf) => leaf),
    body: [],
    usage: { variables: new Set(), banks: new Map() },
    resources: { constantBuffers: [], globalBuffers: [], textures: [], images: [], bindingCount: 0 },
    indices: new Map(),
  };
}

/** Flat attributes may hold integers, which arithmetic would spoil. */
function blend(values: Three, weights: Three): Value {
  const [a, b, c] = each((index) => values[index].as('u32'));
  return a
    .equals(b)
    .and(a.equals(c))
    .select(values[0], sum(each((index) => values[index].mul(weights[index]))));
}

export function writeRectangleFiller(previous: Varyings): CompiledShader {
  const context = createContext(previous);
  declareStage(context);
  const read = (address: number): Three =>
    each((index) => readAttribute(context, { address, vertex: u32(index), output: false, patch: false }));
  const isPosition = (address: number): boolean => vectorOf(address) === vectorOf(Attribute.Position);
  const addresses = addressesIn(previous.masks).filter(
    (at) => isPosition(at) || isGeneric(at) || isLegacy(at) || isClipDistance(at),
  );
  const attributes = addresses.map(read);

  const w = read(Attribute.PositionW);
  const onScreen = (clip: Three): Three => each((index) => clip[index].apply('FDiv', w[index]));
  const [x, y] = [onScreen(read(Attribute.Position)), onScreen(read(Attribute.Position + 4))];
  /** Twice the signed area that a point makes with the edge opposite each vertex. */
  const areas = (atX: Value, atY: Value): Three => {
    const area = (from: 0 | 1 | 2, to: 0 | 1 | 2): Value =>
      x[from]
        .sub(atX)
        .mul(y[to].sub(atY))
        .sub(x[to].sub(atX).mul(y[from].sub(atY)));
    return [area(1, 2), area(2, 0), area(0, 1)];
  };
  const [left, right] = [x[0].min(x[1]).min(x[2]), x[0].max(x[1]).max(x[2])];
  const keepsWinding = areas(x[0], y[0])[0].greater(0);

  for (const cornerY of [y[0].min(y[1]).min(y[2]), y[0].max(y[1]).max(y[2])]) {
    for (const cornerX of [keepsWinding.select(left, right), keepsWinding.select(right, left)]) {
      const linear = areas(cornerX, cornerY);
      const projected = each((index) => linear[index].apply('FDiv', w[index]));
      const scale = f32(1).apply('FDiv', sum(projected));
      const weights = each((index) => projected[index].mul(scale));
      // The corner's own place is exact, so that rectangles which share an edge leave no gap.
      const exact = new Map<number | undefined, Value>([
        [Attribute.Position, cornerX],
        [Attribute.Position + 4, cornerY],
      ]);
      const values = attributes.map(
        (three, index) => exact.get(addresses[index])?.mul(blend(w, weights)) ?? blend(three, weights),
      );
      outputVertex(context, { addresses, values });
      context.code.do('EmitVertex');
    }
  }
  return context.module.finish(context.code.words);
}
