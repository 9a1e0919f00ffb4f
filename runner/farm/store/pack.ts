// Puts files and folders on the farm.
import { closeSync, lstatSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import path from 'node:path';
import { deflateRawSync } from 'node:zlib';
import { Tree, type Content, type Piece, type TreeEntry } from '#proto/farm';
import { UsageError } from '../../errors';
import { formatSize, KIB, MIB } from '../sizes';
import { PIECE_SIZE, type Pieces } from './pieces';

/** What is no larger travels inside the message that names it. Eight of them fit NATS's default payload. */
const INLINE_SIZE = 96 * KIB;
/** A folder's small files are held in memory together, up to this much. */
export const INLINE_BUDGET = 16 * MIB;
const FASTEST = { level: 1 };

export interface Source {
  /** On the host; undefined for a folder. */
  file?: string;
  size: number;
  /** Offsets at which a piece must start, so that what follows is stored once for all files that hold it. */
  cuts?: number[];
  isUnchanged?: boolean;
}

/** By their paths in a tree. */
export type Sources = Map<string, Source>;

export class TooLargeError extends UsageError {}

/** Adds a file, or a folder and all below it. Links are followed in what a user names, and left out of a run's. */
export function gather(sources: Sources, place: string, file: string, links: 'follow' | 'skip'): Sources {
  const stats = links === 'follow' ? statSync(file) : lstatSync(file);
  if (stats.isFile()) sources.set(place, { file, size: stats.size });
  else if (stats.isDirectory()) {
    if (place) sources.set(place, { size: 0 });
    for (const name of readdirSync(file).sort())
      gather(sources, path.posix.join(place, name), path.join(file, name), links);
  } else if (links === 'follow') throw new Error(`${file} is not an ordinary file`);
  return sources;
}

export function readPart(file: string, offset: number, size: number): Buffer {
  const [descriptor, data] = [openSync(file, 'r'), Buffer.allocUnsafe(size)];
  try {
    return data.subarray(0, readSync(descriptor, data, 0, size, offset));
  } finally {
    closeSync(descriptor);
  }
}

function* spansOf(size: number, cuts: number[] = []): Generator<[offset: number, size: number]> {
  let at = 0;
  for (const end of [...cuts.filter((cut) => cut < size).sort((a, b) => a - b), size]) {
    for (; at < end; at += PIECE_SIZE) yield [at, Math.min(PIECE_SIZE, end - at)];
    at = end;
  }
}

export class Packer {
  constructor(
    private readonly pieces: Pieces,
    readonly generation: number,
    private readonly maxSize: number,
  ) {}

  /** What many messages will name is `shared`, and never travels inside them. */
  async bytes(data: Uint8Array, { isShared = false } = {}): Promise<Content> {
    const pieces: Piece[] = [];
    const room = isShared || data.length > INLINE_SIZE ? 0 : INLINE_SIZE;
    for (const [at, size] of spansOf(data.length)) pieces.push(await this.piece(data.subarray(at, at + size), room));
    return { pieces };
  }

  /** `what` names it in the refusal of one that is too large. */
  async folder(what: string, sources: Sources, { isShared = false } = {}): Promise<Content> {
    const total = [...sources.values()].reduce((sum, { size, isUnchanged }) => sum + (isUnchanged ? 0 : size), 0);
    if (total > this.maxSize) {
      const limit = `the farm takes at most ${formatSize(this.maxSize)} (atoll farm serve --max-upload)`;
      throw new TooLargeError(`${what}: ${formatSize(total)} is too much; ${limit}`);
    }
    const entries: TreeEntry[] = [];
    let budget = INLINE_BUDGET;
    for (const [place, { file, size, cuts, isUnchanged }] of sources) {
      if (file === undefined || isUnchanged) {
        entries.push({ path: place, kind: { $case: isUnchanged ? 'unchanged' : 'folder', value: {} } });
        continue;
      }
      const pieces: Piece[] = [];
      for (const span of spansOf(size, cuts)) {
        const piece = await this.piece(readPart(file, ...span), Math.min(INLINE_SIZE, budget));
        budget -= piece.data.length;
        pieces.push(piece);
      }
      entries.push({ path: place, kind: { $case: 'file', value: { pieces } } });
    }
    return this.bytes(deflateRawSync(Tree.encode({ entries }).finish(), FASTEST), { isShared });
  }

  private async piece(data: Uint8Array, room: number): Promise<Piece> {
    return data.length <= room ? { data, hash: '', size: data.length } : this.pieces.put(this.generation, data);
  }
}
