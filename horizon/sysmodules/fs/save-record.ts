// save.json, which describes one save on the host. docs/storage.md documents the format.
import type { Value } from '../../binary/codec';
import type { SaveDataExtraData } from './save-data';

export const SAVE_RECORD_FILE = 'save.json';
export const SAVE_RECORD_VERSION = 1;

/** The name of a save's folder, which is its id. */
export const SAVE_FOLDER_NAME = /^[0-9a-f]{16}$/;

export type SaveRecord = Value<typeof SaveDataExtraData> & { space: number };

/** Its message completes a sentence that starts with the file's name. */
export class SaveRecordError extends Error {}

export function formatId(id: bigint, digits = 16): string {
  return id.toString(16).padStart(digits, '0');
}

export function formatSaveRecord({ attribute, ownerId, ...numbers }: SaveRecord): string {
  const { applicationId, uid, systemId, type, rank, index } = attribute;
  const ids = {
    applicationId: formatId(applicationId),
    uid: formatId(uid, 32),
    systemId: formatId(systemId),
    ownerId: formatId(ownerId),
  };
  return `${JSON.stringify({ version: SAVE_RECORD_VERSION, ...ids, type, rank, index, ...numbers }, null, 2)}\n`;
}

function parseObject(text: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(text) };
  } catch (cause) {
    throw new SaveRecordError('is not JSON', { cause });
  }
}

export function parseSaveRecord(text: string): SaveRecord {
  const fields = parseObject(text);
  const integer = (name: string, least = 0): number => {
    const value = fields[name];
    if (typeof value === 'number' && Number.isSafeInteger(value) && value >= least) return value;
    throw new SaveRecordError(`needs a whole number as "${name}"`);
  };
  const id = (name: string, digits = 16): bigint => {
    const value = fields[name];
    if (typeof value === 'string' && value.length === digits && /^[0-9a-f]+$/i.test(value)) return BigInt(`0x${value}`);
    throw new SaveRecordError(`needs ${digits} hexadecimal digits as "${name}"`);
  };
  if (integer('version') !== SAVE_RECORD_VERSION) {
    throw new SaveRecordError(`has version ${integer('version')}, and this Atoll reads version ${SAVE_RECORD_VERSION}`);
  }
  return {
    attribute: {
      applicationId: id('applicationId'),
      uid: id('uid', 32),
      systemId: id('systemId'),
      type: integer('type'),
      rank: integer('rank'),
      index: integer('index'),
    },
    ownerId: id('ownerId'),
    space: integer('space'),
    flags: integer('flags'),
    dataSize: integer('dataSize'),
    journalSize: integer('journalSize'),
    timeStamp: integer('timeStamp', -Infinity),
    commit: integer('commit'),
  };
}
