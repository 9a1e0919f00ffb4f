// What each stage declares about itself, and the system values that it has.
import { ShaderError } from '../error';
import { f32, u32, type SystemValue, type Value } from '../ir/value';
import { readBuiltIn, required, type Context } from './context';
import { declareOutputs, PRIMITIVE_VERTICES } from './varyings';
import { lane } from './warps';

const MAX_THREADS_PER_PRIMITIVE = 32;
const MAX_OUTPUT_VERTICES = 1024;
const MAX_WORKGROUP_THREADS = 1024;

const DOMAINS = { isolines: 'Isolines', triangles: 'Triangles', quads: 'Quads' } as const;
const SPACINGS = {
  equal: 'SpacingEqual',
  fractionalOdd: 'SpacingFractionalOdd',
  fractionalEven: 'SpacingFractionalEven',
} as const;
const INPUTS = {
  points: 'InputPoints',
  lines: 'InputLines',
  linesAdjacency: 'InputLinesAdjacency',
  triangles: 'Triangles',
  trianglesAdjacency: 'InputTrianglesAdjacency',
} as const;
const OUTPUTS = { points: 'OutputPoints', lineStrip: 'OutputLineStrip', triangleStrip: 'OutputTriangleStrip' } as const;

function counted(count: number, limit: number, things: string): number {
  if (count < 1 || count > limit)
    throw new ShaderError('malformed', `The program has ${count} ${things}, not 1 to ${limit}`);
  return count;
}

function checkGeometryOutput({ header, state }: Context): void {
  const { geometryVertices = Infinity, geometryComponents = Infinity } = state.host.limits ?? {};
  const [vertices, vectors] = [header.maxOutputVertices, header.outputs.masks.filter(Boolean).length];
  if (vertices <= geometryVertices && vertices * vectors * 4 <= geometryComponents) return;
  throw new ShaderError('unsupported', `The Vulkan device cannot emit ${vertices} vertices of ${vectors} vectors`);
}

export function declareStage(context: Context): void {
  const { module, header } = context;
  switch (context.stage) {
    case 'vertex':
      break;
    case 'tessellationControl':
      module.require('Tessellation');
      module.mode(
        'OutputVertices',
        counted(header.threadsPerPrimitive, MAX_THREADS_PER_PRIMITIVE, 'vertices in a patch'),
      );
      break;
    case 'tessellationEvaluation': {
      const { domain, spacing, clockwise, points } = required(context, 'tessellation');
      module.require('Tessellation');
      module.mode(DOMAINS[domain]);
      module.mode(SPACINGS[spacing]);
      module.mode(clockwise ? 'VertexOrderCw' : 'VertexOrderCcw');
      if (points) module.mode('PointMode');
      break;
    }
    case 'geometry':
      if (!header.outputTopology) throw new ShaderError('malformed', 'The geometry program has no output topology');
      module.require('Geometry');
      module.mode(INPUTS[required(context, 'inputPrimitive')]);
      module.mode(OUTPUTS[header.outputTopology]);
      module.mode('Invocations', counted(header.threadsPerPrimitive, MAX_THREADS_PER_PRIMITIVE, 'invocations'));
      module.mode('OutputVertices', counted(header.maxOutputVertices, MAX_OUTPUT_VERTICES, 'output vertices'));
      checkGeometryOutput(context);
      break;
    case 'fragment':
      module.mode('OriginUpperLeft');
      if (header.writesDepth || required(context, 'fragment').clampsDepth) module.mode('DepthReplacing');
      if (required(context, 'fragment').earlyTests) module.mode('EarlyFragmentTests');
      break;
    case 'compute': {
      const [x, y, z] = required(context, 'compute').workgroupSize;
      counted(x * y * z, MAX_WORKGROUP_THREADS, 'threads in a workgroup');
      module.mode('LocalSize', x, y, z);
    }
  }
  declareOutputs(context);
}

export function readSystemValue(context: Context, name: SystemValue): Value {
  const { module, stage, state } = context;
  const tessellates = stage.startsWith('tessellation');
  switch (name) {
    case 'lane':
      return lane(context);
    case 'invocation':
      return stage === 'geometry' || stage === 'tessellationControl' ? readBuiltIn(context, 'InvocationId') : u32(0);
    case 'inputVertices':
      if (stage === 'geometry') return u32(PRIMITIVE_VERTICES[required(context, 'inputPrimitive')]);
      return tessellates ? readBuiltIn(context, 'PatchVertices') : u32(0);
    case 'helper':
      return readBuiltIn(context, 'HelperInvocation');
    case 'yDirection':
      return f32(state.fragment?.flipHeight === undefined ? 1 : -1);
    case 'inverseW':
      return readBuiltIn(context, 'FragCoord', 3);
    case 'sample':
      module.require('SampleRateShading');
      return readBuiltIn(context, 'SampleId');
    case 'coverage':
      return readBuiltIn(context, 'SampleMask', 0);
    default:
      return readBuiltIn(
        context,
        name.startsWith('thread') ? 'LocalInvocationId' : 'WorkgroupId',
        'XYZ'.indexOf(name.slice(-1)),
      );
  }
}
