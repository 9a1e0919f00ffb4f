// Recompiled shaders on disk. The cache only saves time, so whatever goes wrong with it counts as a miss.
//
// Format version 1: a file is the SHA-256 of the rest, the size of a JSON list of features, that list, and the SPIR-V.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageRoot } from '#mesh/installation';
import { RECOMPILER_VERSION, type CompiledShader } from '../shader';

const FORMAT_VERSION = 1;
const MAX_FILES = 8192;
const MAX_FILE_SIZE = 1 << 18;
const CHECKSUM_SIZE = 32;
const FILE_NAME = /^[0-9a-f]{64}\.shader$/;

function sha256(data: string | Uint8Array): Buffer {
  return createHash('sha256').update(data).digest();
}

export class ShaderStore {
  /** The bundle holds the recompiler, so that no other build's shaders are ever taken for this one's. */
  private readonly build = sha256(readFileSync(fileURLToPath(import.meta.url))).toString('hex');
  private fileCount: number | undefined;

  constructor(private readonly folder: string) {}

  /** Undefined if ATOLL_SHADER_CACHE turns it off. */
  static fromEnvironment(): ShaderStore | undefined {
    const folder = process.env.ATOLL_SHADER_CACHE ?? path.join(packageRoot, 'dist', 'cache', 'shaders');
    return folder === 'off' ? undefined : new ShaderStore(folder);
  }

  load(key: string): CompiledShader | undefined {
    try {
      const file = readFileSync(this.pathOf(key));
      const body = file.subarray(CHECKSUM_SIZE);
      if (!sha256(body).equals(file.subarray(0, CHECKSUM_SIZE))) return undefined;
      const codeStart = 4 + body.readUInt32LE();
      const features = JSON.parse(body.toString('utf8', 4, codeStart)) as string[];
      return { features, spirv: new Uint32Array(new Uint8Array(body.subarray(codeStart)).buffer) };
    } catch {
      return undefined;
    }
  }

  save(key: string, { spirv, features }: CompiledShader): void {
    if (spirv.byteLength > MAX_FILE_SIZE) return;
    const list = Buffer.from(JSON.stringify(features));
    const code = new Uint8Array(spirv.buffer, spirv.byteOffset, spirv.byteLength);
    const body = Buffer.concat([new Uint8Array(Uint32Array.of(list.length).buffer), list, code]);
    const file = this.pathOf(key);
    try {
      this.makeRoom();
      writeFileSync(`${file}.${process.pid}`, Buffer.concat([sha256(body), body]));
      renameSync(`${file}.${process.pid}`, file);
    } catch {
      // The folder is read-only or full.
    }
  }

  private makeRoom(): void {
    const files = (): string[] => readdirSync(this.folder).filter((name) => FILE_NAME.test(name));
    if (this.fileCount === undefined) mkdirSync(this.folder, { recursive: true });
    this.fileCount = (this.fileCount ?? files().length) + 1;
    if (this.fileCount <= MAX_FILES) return;
    for (const name of files()) rmSync(path.join(this.folder, name), { force: true });
    this.fileCount = 1;
  }

  private pathOf(key: string): string {
    const name = sha256(`${FORMAT_VERSION} ${RECOMPILER_VERSION} ${this.build} ${key}`).toString('hex');
    return path.join(this.folder, `${name}.shader`);
  }
}
