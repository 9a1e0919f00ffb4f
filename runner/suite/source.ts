import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type Document } from 'yaml';
import { UsageError } from '../errors';
import { readSmallFile } from '../input-script/files';
import { ScriptError } from '../input-script/script-error';
import { checkDecoded, decodeFile } from '../input-script/text';
import { sameName } from '../options/settings';

export type FieldPath = readonly PropertyKey[];

/** A suite's text, which knows where each field is. */
export class SuiteSource {
  readonly value: unknown;
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(readonly file: string) {
    const text = readText(file);
    this.document = parseDocument(text, { lineCounter: this.lines, merge: true, prettyErrors: false });
    const [error] = this.document.errors;
    if (error) throw new UsageError(`${file}, line ${this.lines.linePos(error.pos[0]).line}: ${error.message}`);
    // 007 and 1.50 may be meant as text, which reading them as numbers would change. The schema takes them either way.
    visit(this.document, {
      Scalar(_, node) {
        if (['number', 'boolean'].includes(typeof node.value) && String(node.value) !== node.source)
          node.value = node.source;
      },
    });
    try {
      this.value = this.document.toJS();
    } catch (cause) {
      throw new UsageError(`${file}: ${(cause as Error).message}`);
    }
    if (this.value === null) throw new UsageError(`${file} is empty`);
  }

  /** Of the field, or else of the nearest one around it. */
  lineOf(path: FieldPath): number {
    let node: unknown = this.document.contents;
    let offset = 0;
    for (const key of path) {
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && sameName(String(item.key.value), String(key)))
        : undefined;
      node = isSeq(node) ? node.items[Number(key)] : pair?.value;
      const start = pair?.key ?? node;
      if (isNode(start)) offset = start.range?.[0] ?? offset;
    }
    return this.lines.linePos(offset).line;
  }

  /** The line on which a field's text starts, which for a block is the one after its name. */
  firstLineOf(path: FieldPath, text: string): number {
    return this.lineOf(path) + Number(text.includes('\n'));
  }

  fault(path: FieldPath, message: string): UsageError {
    const field = path
      .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
      .join('')
      .replace(/^\./, '');
    return new UsageError(`${this.file}, line ${this.lineOf(path)}${field && `, ${field}`}: ${message}`);
  }
}

function readText(file: string): string {
  try {
    const text = decodeFile(readSmallFile(file));
    ScriptError.within(file, () => checkDecoded(text));
    return text.replaceAll(/\r\n?/g, '\n');
  } catch (error) {
    throw error instanceof ScriptError ? new UsageError(error.message) : error;
  }
}
