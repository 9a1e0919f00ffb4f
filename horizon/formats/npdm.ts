import { decodeList, decodeText, padding, string, u32, u64, u8 } from '../binary/codec';
import { struct } from '../binary/struct';
import { Result } from '../result';
import { parseCapabilities } from '../svc/capabilities';
import { AddressSpaceType } from '../svc/memory';
import {
  FormatError,
  hasMagic,
  MAX_TABLE_SIZE,
  readExtent,
  readStruct,
  type ProcessMeta,
  type Source,
} from './program';

const Section = struct({ offset: u32, size: u32 });
const Meta = struct(
  {
    _magic: padding(0xc),
    flags: u8,
    _reserved: u8,
    mainPriority: u8,
    mainCore: u8,
    _reserved2: u32,
    systemResourceSize: u32,
    _version: u32,
    mainStackSize: u32,
    name: string(0x10),
    _productCode: padding(0x40),
    aci: Section,
  },
  { size: 0x80 },
);
const Aci = struct({
  _magic: padding(0x10),
  programId: u64,
  _reserved: padding(8),
  _fileSystems: Section,
  services: Section,
  capabilities: Section,
});

const IS_64_BIT = 1;
const IS_HOSTED = 0x80;

function parseServices(list: Uint8Array): Pick<ProcessMeta, 'usedServices' | 'hostedServices'> {
  const services = { usedServices: [] as string[], hostedServices: [] as string[] };
  for (let at = 0; at < list.length;) {
    const control = list[at++] ?? 0;
    const name = decodeText(list.subarray(at, (at += (control & 7) + 1)));
    services[control & IS_HOSTED ? 'hostedServices' : 'usedServices'].push(name);
  }
  return services;
}

function checkMainThread({ capabilities, mainPriority, mainCore }: ProcessMeta): void {
  try {
    const { highestPriority, lowestPriority, coreMask } = parseCapabilities(capabilities);
    if (mainPriority >= highestPriority && mainPriority <= lowestPriority && coreMask & (2 ** mainCore)) return;
  } catch (thrown) {
    if (thrown instanceof Result) throw new FormatError(`has kernel capabilities that the kernel refuses: ${thrown}`);
    throw thrown;
  }
  throw new FormatError(`starts at priority ${mainPriority} on core ${mainCore}, which its capabilities forbid`);
}

export function parseNpdm(source: Source): ProcessMeta {
  if (!hasMagic(source, 0, 'META')) throw new FormatError('is not an NPDM');
  const { flags, aci, ...fields } = readStruct(source, Meta, 0, 'header');
  if (!(flags & IS_64_BIT)) throw new FormatError('describes a 32-bit program, and Atoll runs only 64-bit ones');
  const addressSpace = (flags >> 1) & 7;
  if (addressSpace > AddressSpaceType.Bits39) throw new FormatError(`has the unknown address space ${addressSpace}`);
  if (!hasMagic(source, aci.offset, 'ACI0')) throw new FormatError('is damaged: it has no ACI0 section');

  const { programId, services, capabilities } = readStruct(source, Aci, aci.offset, 'ACI0 section');
  const section = ({ offset, size }: typeof aci, what: string): Uint8Array =>
    readExtent(source, { offset: aci.offset + offset, size }, what, MAX_TABLE_SIZE);
  const meta = {
    ...fields,
    addressSpace,
    programId: programId.toString(16).padStart(16, '0'),
    capabilities: decodeList(u32, section(capabilities, 'capabilities')),
    ...parseServices(section(services, 'service list')),
  };
  checkMainThread(meta);
  return meta;
}
