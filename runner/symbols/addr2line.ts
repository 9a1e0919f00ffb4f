import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

export const ADDR2LINE = 'aarch64-linux-gnu-addr2line';
const TIME_LIMIT_MS = 30_000;

export interface SourcePlace {
  functionName: string;
  /** With its line; undefined for code without debug information. */
  file: string | undefined;
}

function parsePlaces(lines: string[]): SourcePlace[] {
  const places: SourcePlace[] = [];
  for (let at = 0; at + 1 < lines.length; at += 2) {
    const [functionName = '??', location = ''] = lines.slice(at);
    const file = /^[^?].*:[1-9]\d*(?= \(discriminator|$)/.exec(location)?.[0];
    if (functionName !== '??') places.push({ functionName, file });
  }
  return places;
}

/** For each offset, in hexadecimal: the function that it is in, and then those into which that was inlined. */
export async function lookUp(elf: string, offsets: string[]): Promise<Map<string, SourcePlace[]>> {
  const flags = ['--addresses', '--functions', '--inlines', '--demangle', '--exe', elf];
  const { stdout } = await promisify(execFile)(ADDR2LINE, [...flags, ...offsets], { timeout: TIME_LIMIT_MS });
  const answers = stdout.split(/^0x[\da-f]+\n/m).slice(1);
  return new Map(offsets.map((offset, index) => [offset, parsePlaces(answers[index]?.split('\n') ?? [])]));
}
