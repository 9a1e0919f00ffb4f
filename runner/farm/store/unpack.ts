// Takes files and folders from the farm. Whoever put them there is not trusted to have named them honestly.
import { appendFileSync, copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { inflateRawSync } from 'node:zlib';
import { Tree, type Content } from '#proto/farm';
import { ConsoleError } from '../../errors';
import { INLINE_BUDGET } from './pack';
import type { Pieces } from './pieces';

/** Besides its small files, a tree holds a few dozen bytes for each other one. */
const MAX_TREE_SIZE = 16 * INLINE_BUDGET;

export function checkPlace(place: string): string {
  const isPlain = (name: string): boolean => name !== '' && name !== '.' && name !== '..' && !name.includes('\0');
  if (place.split('/').every(isPlain)) return place;
  throw new ConsoleError(`the farm names a file ${JSON.stringify(place)}, which would be outside its folder`);
}

export class Unpacker {
  constructor(
    private readonly pieces: Pieces,
    private readonly generation: number,
  ) {}

  async bytes(content: Content | undefined): Promise<Buffer> {
    const parts: Uint8Array[] = [];
    for (const piece of content?.pieces ?? []) parts.push(await this.pieces.get(this.generation, piece));
    return Buffer.concat(parts);
  }

  /** A tree holds no links, so nothing lands outside the target. Returns how many bytes were written. */
  async folder(content: Content, target: string, fixtures?: () => Promise<string>): Promise<number> {
    const { entries } = Tree.decode(inflateRawSync(await this.bytes(content), { maxOutputLength: MAX_TREE_SIZE }));
    for (const entry of entries) checkPlace(entry.path);
    const made = new Set<string>();
    const makeFolder = (folder: string): void => {
      if (!made.has(folder)) mkdirSync(folder, { recursive: true });
      made.add(folder);
    };
    makeFolder(target);
    let total = 0;
    for (const { path: place, kind } of entries) {
      const file = path.join(target, place);
      makeFolder(kind?.$case === 'folder' ? file : path.dirname(file));
      if (kind?.$case === 'file') total += await this.file(kind.value, file);
      if (kind?.$case !== 'unchanged') continue;
      if (!fixtures) throw new ConsoleError(`the farm has no content for the file ${place}`);
      copyFileSync(path.join(await fixtures(), place), file);
    }
    return total;
  }

  private async file({ pieces }: Content, file: string): Promise<number> {
    let size = 0;
    if (pieces.length === 0) writeFileSync(file, '');
    for (const [index, piece] of pieces.entries()) {
      const data = await this.pieces.get(this.generation, piece);
      (index === 0 ? writeFileSync : appendFileSync)(file, data);
      size += data.length;
    }
    return size;
  }
}
