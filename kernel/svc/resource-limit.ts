import { KernelResult } from '#horizon/results/kernel';
import { RESOURCE_COUNT, ResourceLimit } from '../objects/resource-limit';
import type { Thread } from '../threads/thread';
import type { SomeHandlers } from './handler';

interface Query {
  limit: number;
  resource: number;
}

function limitOf({ limit, resource }: Query, thread: Thread): ResourceLimit {
  if (resource >= RESOURCE_COUNT) throw KernelResult.InvalidEnumValue;
  return thread.resolve(limit, ResourceLimit);
}

function getter(field: 'limit' | 'current' | 'peak') {
  return (query: Query, thread: Thread) => ({ value: limitOf(query, thread).accountOf(query.resource)[field] });
}

export const resourceLimitHandlers = {
  CreateResourceLimit: (_, { process }) => ({ limit: process.handles.adopt(new ResourceLimit()) }),
  SetResourceLimitLimitValue: (query, thread) =>
    limitOf(query, thread).setLimit(query.resource, BigInt.asIntN(64, query.value)),
  GetResourceLimitLimitValue: getter('limit'),
  GetResourceLimitCurrentValue: getter('current'),
  GetResourceLimitPeakValue: getter('peak'),
} satisfies SomeHandlers;
