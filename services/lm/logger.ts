import { decode, decodeText } from '#horizon/binary/codec';
import type { Handler, Inputs } from '#horizon/ipc/interface';
import { ChunkKey, chunksOf, PacketFlag, PacketHeader, Severity } from '#horizon/sysmodules/lm/packet';
import type { ILogger } from '#horizon/sysmodules/lm/sysmodule';

type In = Inputs<typeof ILogger>;

/** A message that grows past this is printed without waiting for its last packet. */
const MAX_PENDING_BYTES = 0x10000;

const SEVERITY_LABELS: Record<number, string> = {
  [Severity.Warn]: 'warning: ',
  [Severity.Error]: 'error: ',
  [Severity.Fatal]: 'fatal: ',
};

export class Logger implements Handler<typeof ILogger> {
  private text: Uint8Array[] = [];
  private pendingBytes = 0;
  private moduleLabel = '';
  private severityLabel = '';
  private isEnabled = true;

  constructor(private readonly print: (line: string) => void) {}

  log({ packet }: In['Log']): void {
    if (!this.isEnabled) return;
    const { flags, severity } = decode(PacketHeader, packet);
    if (flags & PacketFlag.Head) {
      this.flush();
      this.moduleLabel = '';
      this.severityLabel = SEVERITY_LABELS[severity] ?? '';
    }
    for (const { key, value } of chunksOf(packet)) {
      if (value.length === 0) continue;
      if (key === ChunkKey.ModuleName) this.moduleLabel = `[${decodeText(value)}] `;
      if (key !== ChunkKey.Text) continue;
      this.text.push(new Uint8Array(value));
      this.pendingBytes += value.length;
      if (this.pendingBytes > MAX_PENDING_BYTES) this.flush();
    }
    if (flags & PacketFlag.Tail) this.flush();
  }

  setDestination({ destinations }: In['SetDestination']): void {
    this.isEnabled = destinations !== 0;
  }

  dispose(): void {
    this.flush();
  }

  private flush(): void {
    if (this.pendingBytes === 0) return;
    // Packets may split a character, so the bytes are joined before they are decoded.
    const text = decodeText(Buffer.concat(this.text)).replace(/\r?\n$/, '');
    this.print(`${this.moduleLabel}${this.severityLabel}${text}`);
    this.text = [];
    this.pendingBytes = 0;
  }
}
