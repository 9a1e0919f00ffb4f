// The blocks of bytes that programs and library applets pass to each other.
import { s64Number } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { auto, bytes, object } from '../../ipc/parameters';

export const IStorageAccessor = defineInterface('IStorageAccessor', {
  GetSize: { id: 0, out: { size: s64Number } },
  Write: { id: 10, in: { offset: s64Number, data: auto(bytes) } },
  Read: { id: 11, in: { offset: s64Number }, out: { data: auto(bytes) } },
});

export const IStorage = defineInterface('IStorage', {
  Open: { id: 0, out: { accessor: object(IStorageAccessor) } },
  OpenTransferStorage: missing(1),
});
