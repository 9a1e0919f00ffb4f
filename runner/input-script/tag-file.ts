// An amiibo in a file: described in JSON, or dumped from a real one.
import { APPLICATION_AREA_SIZE, MAX_NICKNAME_LENGTH, StoredModel, UID_SIZE } from '#horizon/sysmodules/nfp/tag';
import type { NfcApplicationArea, NfcTag } from '#proto/input';
import { readSmallFile } from './files';
import { ScriptError } from './script-error';
import { checkDecoded, decodeFile } from './text';

const FORMAT_VERSION = 1;

/** An NTAG215 without its password pages, whole, and with its signature. */
const DUMP_SIZES = [532, 540, 572];
const DUMP_MAGIC = { offset: 0x10, value: 0xa5 };
/** A check byte interrupts the uid. */
const DUMP_UID_OFFSETS = [0, 1, 2, 4, 5, 6, 7];
const DUMP_MODEL_OFFSET = 0x54;

/** The rest of a dump is encrypted with Nintendo's keys, so it reads as a figure that nobody has used. */
function fromDump(data: Uint8Array): NfcTag {
  return {
    uid: Uint8Array.from(DUMP_UID_OFFSETS, (offset) => data[offset] ?? 0),
    model: new Uint8Array(data.subarray(DUMP_MODEL_OFFSET, DUMP_MODEL_OFFSET + StoredModel.size)),
    nickname: '',
    applicationArea: undefined,
  };
}

function fieldsOf(value: unknown, name: string, known: string[]): Record<string, unknown> {
  if (typeof value !== 'object' || value === null) throw new ScriptError(`${name} must be a JSON object`);
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new ScriptError(`${name} has "${unknown}", which is none of ${known.join(', ')}`);
  return value as Record<string, unknown>;
}

/** Padded with zeros to `size`. */
function hexBytes(value: unknown, name: string, size: number, minSize = size): Buffer {
  const digits = typeof value === 'string' ? value.replace(/^0x|[\s:-]/gi, '') : '?';
  if (!/^([0-9a-f]{2})*$/i.test(digits) || digits.length < minSize * 2 || digits.length > size * 2) {
    throw new ScriptError(
      `"${name}" must be a string of ${minSize < size ? 'up to ' : ''}${size} bytes in hexadecimal`,
    );
  }
  return Buffer.from(digits.padEnd(size * 2, '0'), 'hex');
}

function applicationAreaOf(value: unknown): NfcApplicationArea {
  const { accessId, data = '' } = fieldsOf(value, '"applicationArea"', ['accessId', 'data']);
  return {
    accessId: hexBytes(accessId, 'accessId', 4).readUInt32BE(),
    data: hexBytes(data, 'data', APPLICATION_AREA_SIZE, 0),
  };
}

function fromJson(text: string): NfcTag {
  checkDecoded(text);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new ScriptError(`it is neither an amiibo dump nor JSON (${(error as Error).message.replace(/\s+/g, ' ')})`);
  }
  const fields = fieldsOf(json, 'the tag', ['version', 'uid', 'model', 'nickname', 'applicationArea']);
  const { version, uid, model, nickname = '', applicationArea } = fields;
  if (version !== FORMAT_VERSION) throw new ScriptError(`"version" must be ${FORMAT_VERSION}`);
  if (typeof nickname !== 'string' || nickname.length > MAX_NICKNAME_LENGTH) {
    throw new ScriptError(`"nickname" must be a string of up to ${MAX_NICKNAME_LENGTH} characters`);
  }
  return {
    uid: hexBytes(uid, 'uid', UID_SIZE),
    model: hexBytes(model, 'model', StoredModel.size),
    nickname,
    applicationArea: applicationArea === undefined ? undefined : applicationAreaOf(applicationArea),
  };
}

export function readTagFile(file: string): NfcTag {
  const data = readSmallFile(file);
  if (DUMP_SIZES.includes(data.length) && data[DUMP_MAGIC.offset] === DUMP_MAGIC.value) return fromDump(data);
  return ScriptError.within(file, () => fromJson(decodeFile(data)));
}
