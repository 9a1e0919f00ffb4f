// Answers what GDB asks of a halted program. An empty answer means that the packet is not supported.
import { Permission } from '#horizon/svc/memory';
import { MILLISECOND } from '#horizon/time';
import type { Process } from '../../objects/process';
import type { Thread } from '../../threads/thread';
import { peek, poke } from '../memory';
import type { Removal } from '../points';
import { hexOf, MAX_PACKET_SIZE } from './connection';
import { registersOf, TARGET_XML } from './registers';

const OK = 'OK';
const Failure = { NoThread: 'E03', BadAddress: 'E0e', BadArgument: 'E16' } as const;
const FEATURES = `PacketSize=${MAX_PACKET_SIZE.toString(16)};QStartNoAckMode+;qXfer:features:read+;swbreak+;hwbreak+`;

/** By the types of Z packets: what a stop there is called, and the accesses of a watchpoint. */
const POINT_TYPES: { reason: string; accesses?: number }[] = [
  { reason: 'swbreak' },
  { reason: 'hwbreak' },
  { reason: 'watch', accesses: Permission.Write },
  { reason: 'rwatch', accesses: Permission.Read },
  { reason: 'awatch', accesses: Permission.ReadWrite },
];

type Answer = (...fields: string[]) => string;

export function numberOf(hex: string): number {
  return Number.parseInt(hex, 16);
}

export class Inspector {
  /** The thread whose registers are meant. */
  selected: Thread | undefined;
  private readonly points = new Map<string, Removal>();

  private readonly answers: [RegExp, Answer][] = [
    [/^qSupported/, () => FEATURES],
    [/^qXfer:features:read:target\.xml:(\w+),(\w+)$/, (offset, size) => this.readDescription(offset, size)],
    // The program was started for GDB, so leaving GDB ends it.
    [/^qAttached/, () => '0'],
    [/^qOffsets$/, () => `TextSeg=${this.loadAddress.toString(16)}`],
    [/^qRcmd,(\w*)$/, (command) => hexOf(this.monitor(Buffer.from(command, 'hex').toString().trim()))],
    [/^qC$/, () => `QC${(this.selected?.id ?? 0).toString(16)}`],
    [/^qfThreadInfo$/, () => `m${this.threads.map(({ id }) => id.toString(16)).join()}`],
    [/^qsThreadInfo$/, () => 'l'],
    [/^qThreadExtraInfo,(\w+)$/, (id) => this.describeThread(id)],
    [/^T(\w+)$/, (id) => (this.findThread(id) ? OK : Failure.NoThread)],
    [/^H[gc](?:0|-1)$/, () => OK],
    [/^H[gc](\w+)$/, (id) => this.select(id)],
    [/^g$/, () => this.registers.map(hexOf).join('') || Failure.NoThread],
    [/^p(\w+)$/, (index) => hexOf(this.registers[numberOf(index)] ?? '') || Failure.BadArgument],
    [/^P(\w+)=(\w+)$/, (index, value) => this.writeRegister(index, value)],
    [/^m([\da-f]+),([\da-f]+)$/, (address, size) => this.readMemory(address, size)],
    [/^M([\da-f]+),[\da-f]+:([\da-f]*)$/, (address, data) => this.writeMemory(address, data)],
    [/^([Zz])([0-4]),([\da-f]+),([\da-f]+)$/, (verb, type, address, size) => this.setPoint(verb, type, address, size)],
    [/^vCont\?$/, () => 'vCont;c;C;s;S'],
  ];

  /** `onHit` gets the fields that a stop reply has for it. */
  constructor(
    readonly process: Process,
    private readonly onHit: (thread: Thread, reason: string) => void,
  ) {}

  get threads(): Thread[] {
    return [...this.process.threads].filter(({ state }) => state !== 'created');
  }

  findThread(id: string): Thread | undefined {
    return this.threads.find((thread) => thread.id === numberOf(id));
  }

  answer(packet: string): string {
    for (const [pattern, answer] of this.answers) {
      const match = pattern.exec(packet);
      if (match) return answer(...match.slice(1));
    }
    return '';
  }

  removePoints(): void {
    for (const remove of this.points.values()) remove();
    this.points.clear();
  }

  private get loadAddress(): number {
    const { modules } = this.process;
    return (modules.find(({ name }) => name === 'main') ?? modules[0])?.address ?? 0;
  }

  private get registers(): Uint8Array[] {
    return this.selected ? registersOf(this.selected.context) : [];
  }

  private readDescription(offset: string, size: string): string {
    const end = numberOf(offset) + numberOf(size);
    return `${end < TARGET_XML.length ? 'm' : 'l'}${TARGET_XML.slice(numberOf(offset), end)}`;
  }

  private monitor(command: string): string {
    const { modules, kernel } = this.process;
    if (command === 'modules')
      return modules.map(({ name, address }) => `0x${address.toString(16)} ${name}\n`).join('');
    if (command === 'time')
      return `${kernel.clock.now / MILLISECOND} ms of guest time, frame ${kernel.journal.frames}\n`;
    return 'The monitor commands are "modules" and "time".\n';
  }

  private describeThread(id: string): string {
    const thread = this.findThread(id);
    if (!thread) return Failure.NoThread;
    return hexOf(`core ${thread.core}, priority ${thread.priority}, ${thread.describeState()}`);
  }

  private select(id: string): string {
    const thread = this.findThread(id);
    if (thread) this.selected = thread;
    return thread ? OK : Failure.NoThread;
  }

  private writeRegister(index: string, value: string): string {
    const [register, data] = [this.registers[numberOf(index)], Buffer.from(value, 'hex')];
    if (register?.length !== data.length) return Failure.BadArgument;
    register.set(data);
    return OK;
  }

  private readMemory(address: string, size: string): string {
    const data = peek(this.process, numberOf(address), Math.min(numberOf(size), MAX_PACKET_SIZE / 2));
    return hexOf(data) || Failure.BadAddress;
  }

  private writeMemory(address: string, data: string): string {
    return poke(this.process, numberOf(address), Buffer.from(data, 'hex')) ? OK : Failure.BadAddress;
  }

  private setPoint(verb: string, type: string, addressText: string, sizeText: string): string {
    const [key, address, size] = [[type, addressText, sizeText].join(), numberOf(addressText), numberOf(sizeText)];
    const { reason, accesses } = POINT_TYPES[Number(type)] ?? { reason: '' };
    const points = this.process.kernel.debugging.pointsOf(this.process);
    this.points.get(key)?.();
    this.points.delete(key);
    if (verb === 'z') return OK;
    if (!this.process.pageTable.contains(address, size)) return Failure.BadAddress;
    const remove = accesses
      ? points.addWatchpoint({ address, size, accesses }, (thread, at) =>
          this.onHit(thread, `${reason}:${at.toString(16)};`),
        )
      : points.addBreakpoint(address, (thread) => this.onHit(thread, `${reason}:;`));
    this.points.set(key, remove);
    return OK;
  }
}
