import path from 'node:path';
import { sysmodules } from '#horizon/catalog';
import { DelimitedWriter } from '#mesh/delimited-file';
import { encoderOf } from '#mesh/message-type';
import { RECORDING_FILE, RECORDING_VERSION } from '#mesh/run-files';
import type { RunRequest } from '#proto/console';
import { RecordingEntry, type Arrival } from '#proto/recording';
import type { Announcement } from '#proto/registry';
import type { Turn, TurnResult } from '#proto/sysmodule';
import type { Clock } from '../threads/clock';

const MAX_RECORDING_SIZE = 2 ** 30;

const encodeEntry = encoderOf(RecordingEntry);

export function summariseInputs({ inputs }: Turn): string {
  return inputs.map(({ input }) => input?.$case).join();
}

/** A shared server's address may hold a password, and a replay reaches no server. */
function withoutSecrets(request: RunRequest): RunRequest {
  const { settings } = request;
  if (!settings?.network?.air) return request;
  return {
    ...request,
    settings: { ...settings, network: { ...settings.network, air: { ...settings.network.air, natsUrl: '' } } },
  };
}

/** Writes recording.bin. */
export class Recorder {
  /** Whether it has reached its size limit. */
  isCut = false;
  private writer: DelimitedWriter | undefined;
  private readonly recordedNames = new Set<string>();

  constructor(
    private readonly clock: Clock,
    request: RunRequest,
  ) {
    if (request.skipsRecording) return;
    this.writer = new DelimitedWriter(path.join(request.settings?.runFolder ?? '', RECORDING_FILE));
    this.record({
      $case: 'header',
      value: { version: RECORDING_VERSION, request: withoutSecrets({ ...request, replayFile: '' }) },
    });
  }

  /** Of a sysmodule that the catalog does not know, nothing is taken for granted. */
  booted(announcement: Announcement): void {
    const table = sysmodules.find(({ name }) => name === announcement.sysmodule);
    if ((table && !table.facesHost) || this.recordedNames.has(announcement.sysmodule)) return;
    this.recordedNames.add(announcement.sysmodule);
    this.record({ $case: 'recorded', value: announcement });
  }

  turn(sysmodule: string, number: number, turn: Turn, result: TurnResult | undefined): void {
    if (!result) this.record({ $case: 'death', value: { sysmodule, turn: number } });
    else if (this.recordedNames.has(sysmodule)) {
      this.record({ $case: 'turn', value: { sysmodule, inputs: summariseInputs(turn), result } });
    }
  }

  arrival(arrival: Arrival): void {
    this.record({ $case: 'arrival', value: { timeNs: this.clock.now, arrival } });
  }

  flush(): void {
    this.writer?.flush();
  }

  finish(): void {
    const { writer } = this;
    this.writer = undefined;
    writer?.close();
  }

  private record(entry: RecordingEntry['entry']): void {
    if (!this.writer) return;
    this.isCut = this.writer.size > MAX_RECORDING_SIZE;
    this.writer.append(encodeEntry({ entry: this.isCut ? { $case: 'cutAtNs', value: this.clock.now } : entry }));
    if (this.isCut) this.finish();
  }
}
