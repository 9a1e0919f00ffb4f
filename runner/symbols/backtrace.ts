// A backtrace as text, with what the ELF files know of its frames.
import path from 'node:path';
import type { Ending } from '#proto/console';
import { DebugSettings, type StackFrame, type SymbolFile } from '#proto/debug';
import { reasonOf } from '../errors';
import { ADDR2LINE, lookUp, type SourcePlace } from './addr2line';

function addressOf({ module, offset }: StackFrame): string {
  return module ? `${module.name}+0x${offset}` : `0x${offset}`;
}

function describePlace({ functionName, file }: SourcePlace): string {
  return file ? `${functionName} at ${path.normalize(file)}` : functionName;
}

function formatFrames(frames: StackFrame[], places: Map<StackFrame, SourcePlace[]>): string[] {
  const numberWidth = `#${frames.at(-1)?.depth}`.length;
  const addressWidth = Math.max(...frames.map((frame) => addressOf(frame).length));
  return frames.flatMap((frame, index) => {
    const leftOut = frame.depth - (frames[index - 1]?.depth ?? -1) - 1;
    const head = `  ${(frame.isGuess ? '?' : `#${frame.depth}`).padEnd(numberWidth)}  ${addressOf(frame).padEnd(addressWidth)}`;
    const [own = '', ...hosts] = places.get(frame)?.map(describePlace) ?? [];
    return [
      ...(leftOut > 0 ? [`  ... ${leftOut} more`] : []),
      `${head}  ${own}`.trimEnd(),
      ...hosts.map((host) => `${' '.repeat(head.length)}  inlined into ${host}`),
    ];
  });
}

async function findPlaces(frames: StackFrame[], file: SymbolFile): Promise<[StackFrame, SourcePlace[]][]> {
  const own = frames.filter(({ module }) => module?.name === file.module?.name && module?.size === file.module?.size);
  if (own.length === 0) return [];
  const places = await lookUp(
    file.path,
    own.map(({ offset }) => offset),
  );
  return own.map((frame) => [frame, places.get(frame.offset) ?? []]);
}

/** Puts an ending's backtrace, if it has one, at the head of its detail. */
export async function addBacktrace(ending: Ending | undefined, settings = DebugSettings.create()): Promise<void> {
  if (!ending?.backtrace) return;
  const { owner, frames } = ending.backtrace;
  const notes = [...settings.warnings];
  const places = new Map<StackFrame, SourcePlace[]>();
  for (const file of settings.symbolFiles) {
    try {
      for (const [frame, found] of await findPlaces(frames, file)) places.set(frame, found);
    } catch (error) {
      notes.push(`${ADDR2LINE} cannot read ${file.path}: ${reasonOf(error)}`);
    }
  }
  if (places.size + notes.length === 0)
    notes.push("for functions and lines, put the program's ELF beside it, or give --elf");
  if (frames.some(({ isGuess }) => isGuess))
    notes.push('the stack is damaged: calls marked ? may have returned already');
  const lines = [`Backtrace of ${owner}:`, ...formatFrames(frames, places), ...notes.map((note) => `  (${note})`)];
  ending.detail = `\n${lines.join('\n')}\n\n${ending.detail}`;
}
