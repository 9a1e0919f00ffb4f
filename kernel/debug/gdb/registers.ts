// The registers as GDB is told of them, and where each lies in a thread's context.
import { Register, type Context } from '../../cpu/context';

interface Described {
  name: string;
  type: string;
  offset: number;
  size: number;
}

const VECTORS_OFFSET = 0x110;
const FPCR_OFFSET = 0x310;
const FPSR_OFFSET = 0x314;

function wide(name: string, register: number, type = 'uint64'): Described {
  return { name, type, offset: 8 * register, size: 8 };
}

function narrow(name: string, offset: number): Described {
  return { name, type: 'uint32', offset, size: 4 };
}

const FEATURES: Record<string, Described[]> = {
  'org.gnu.gdb.aarch64.core': [
    ...Array.from({ length: Register.Sp }, (_, index) => wide(`x${index}`, index)),
    wide('sp', Register.Sp, 'data_ptr'),
    wide('pc', Register.Pc, 'code_ptr'),
    narrow('cpsr', 8 * Register.Pstate),
  ],
  'org.gnu.gdb.aarch64.fpu': [
    ...Array.from({ length: 32 }, (_, at) => ({
      name: `v${at}`,
      type: 'uint128',
      offset: VECTORS_OFFSET + 16 * at,
      size: 16,
    })),
    narrow('fpsr', FPSR_OFFSET),
    narrow('fpcr', FPCR_OFFSET),
  ],
  'org.atoll.thread': [
    wide('tpidr_el0', Register.Tpidr, 'data_ptr'),
    wide('tpidrro_el0', Register.Tpidrro, 'data_ptr'),
  ],
};

/** With no OS, GDB looks for no dynamic linker, and steps in place. */
export const TARGET_XML = [
  '<?xml version="1.0"?><target version="1.0"><architecture>aarch64</architecture><osabi>none</osabi>',
  ...Object.entries(FEATURES).flatMap(([feature, registers]) => [
    `<feature name="${feature}">`,
    ...registers.map(({ name, type, size }) => `<reg name="${name}" bitsize="${8 * size}" type="${type}"/>`),
    '</feature>',
  ]),
  '</target>',
].join('');

/** Windows on the registers themselves, by GDB's numbers. */
export function registersOf({ bytes }: Context): Uint8Array[] {
  return Object.values(FEATURES)
    .flat()
    .map(({ offset, size }) => bytes.subarray(offset, offset + size));
}
