import type { Statement } from '../ir/statement';
import { constant, type Value } from '../ir/value';
import type { Context } from './context';
import { interpolate, outputFragment } from './fragments';
import { imageAtomic, imageLoad, imageStore } from './images';
import { atomic, load, store, storeBits } from './memory';
import { measure, readTexture } from './textures';
import { outputVertex, readAttribute, writeAttribute } from './vertices';
import { ballot, barrier, memoryBarrier, shuffle } from './warps';

/** Results that are left out are zero. */
function resultsOf(context: Context, statement: Statement, active: Value): Value[] | void {
  const { code } = context;
  const guard = statement.guard.and(active);
  switch (statement.kind) {
    case 'load':
      return load(context, statement);
    case 'sample':
    case 'gather':
    case 'fetch':
    case 'levelOfDetail':
      return readTexture(context, statement);
    case 'measure':
      return measure(context, statement);
    case 'imageLoad':
      return imageLoad(context, statement);
    case 'readAttribute':
      return [readAttribute(context, statement)];
    case 'interpolate':
      return [interpolate(context, statement)];
    case 'ballot':
      return [ballot(context, statement.predicate.and(active))];
    case 'shuffle':
      return [shuffle(context, statement)];
    case 'barrier':
      return barrier(context);

    case 'atomic':
      return [code.valueWhen(guard, statement.operand.type, () => atomic(context, statement))];
    case 'imageAtomic':
      return [code.valueWhen(guard, 'u32', () => imageAtomic(context, statement))];
    case 'store':
      return code.when(guard, () => store(context, statement));
    case 'storeBits':
      return code.when(guard, () => storeBits(context, statement));
    case 'imageStore':
      return code.when(guard, () => imageStore(context, statement));
    case 'writeAttribute':
      return code.when(guard, () => writeAttribute(context, statement));
    case 'outputVertex':
      return code.when(guard, () => outputVertex(context, statement));
    case 'outputFragment':
      return code.when(guard, () => outputFragment(context, statement));
    case 'emitVertex':
      return code.when(guard, () => code.do('EmitVertex'));
    case 'endPrimitive':
      return code.when(guard, () => code.do('EndPrimitive'));
    case 'memoryBarrier':
      return memoryBarrier(context);
    case 'kill':
      return code.killWhen(guard);
  }
}

/** @param active false for a thread that only goes through the statement's block to keep the others company */
export function emitStatement(context: Context, statement: Statement, active: Value): void {
  const values = resultsOf(context, statement, active) ?? [];
  if (!('results' in statement)) return;
  statement.results.forEach((target, index) => context.code.define(target, values[index] ?? constant(target.type, 0)));
}
