// Works out which variables and constant buffers a program's results depend on.
import type { Block, Statement } from './statement';
import { Value } from './value';

export const CONSTANT_BUFFER_SIZE = 0x10000;

export interface Usage {
  /** Assignments to any other variable can be dropped. */
  readonly variables: ReadonlySet<string>;
  /** For each bank, the end of what is read. */
  readonly banks: ReadonlyMap<number, number>;
}

function valuesIn(part: unknown): Value[] {
  if (part instanceof Value) return [part];
  return typeof part === 'object' && part !== null ? Object.values(part).flatMap(valuesIn) : [];
}

/** A handle is looked up before the shader runs, which needs it only to choose among several textures. */
function operandsOf(statement: Statement, chooses: boolean): Value[] {
  return valuesIn({ ...statement, ...(chooses ? {} : { handle: undefined }), origin: undefined });
}

export function findUsage(blocks: readonly Block[], indices: ReadonlyMap<Statement, readonly number[]>): Usage {
  const operands = (statement: Statement): Value[] => operandsOf(statement, (indices.get(statement)?.length ?? 0) > 1);
  const variables = new Set<string>();
  const banks = new Map<number, number>();
  const needed = new Set(blocks.flatMap((block) => [block.next, ...block.statements.flatMap(operands)]));
  for (const { source, args } of needed) {
    for (const arg of args) needed.add(arg);
    if (source.kind === 'constantBuffer') {
      const end = Math.min((args[0]?.known ?? Infinity) + 4, CONSTANT_BUFFER_SIZE);
      banks.set(source.bank, Math.max(banks.get(source.bank) ?? 0, end));
    } else if (source.kind === 'variable' && !variables.has(source.name)) {
      variables.add(source.name);
      for (const { assignments } of blocks) {
        const value = assignments.get(source.name);
        if (value) needed.add(value);
      }
    }
  }
  return { variables, banks };
}
