// What gpu-core takes for granted beyond the least that Vulkan 1.3 promises. Every desktop GPU has it. Features that
// some of those lack are checked where they are used.
import type { DeviceFacts } from './addon';

export const MAX_VIEWPORT_SIZE = 16384;

const FEATURES = [
  ...['robustBufferAccess', 'fullDrawIndexUint32', 'imageCubeArray', 'independentBlend', 'dualSrcBlend', 'logicOp'],
  ...['geometryShader', 'sampleRateShading', 'depthClamp', 'depthBiasClamp', 'fillModeNonSolid'],
  ...['occlusionQueryPrecise', 'samplerMirrorClampToEdge'],
];

const LEAST = {
  maxColorTargets: 8,
  maxUniformBufferSize: 0x10000,
  maxWorkgroupThreads: 1024,
  maxViewportSize: MAX_VIEWPORT_SIZE,
} satisfies Partial<DeviceFacts>;

export function shortcomingsOf(facts: DeviceFacts): string[] {
  const limits = Object.entries(LEAST).filter(([name, least]) => facts[name as keyof typeof LEAST] < least);
  return [
    ...FEATURES.filter((feature) => !facts.features.includes(feature)),
    ...limits.map(([name, least]) => `a ${name} of ${least}`),
  ];
}
