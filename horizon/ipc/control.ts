import { u16, u32 } from '../binary/codec';
import { defineInterface } from './interface';
import { moveHandle } from './parameters';

/** The commands that every CMIF session answers, in messages of the Control type. */
export const IHipcManager = defineInterface('IHipcManager', {
  ConvertCurrentObjectToDomain: { id: 0, out: { objectId: u32 } },
  CopyFromCurrentDomain: { id: 1, in: { objectId: u32 }, out: { session: moveHandle } },
  CloneCurrentObject: { id: 2, out: { session: moveHandle } },
  QueryPointerBufferSize: { id: 3, out: { size: u16 } },
  CloneCurrentObjectEx: { id: 4, in: { tag: u32 }, out: { session: moveHandle } },
});
