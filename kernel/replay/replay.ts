// Stands in for the host in a replay. Sysmodules that face the host are played from the recording, and the others
// really run, so a replay draws its frames and makes its sound anew.
import { DelimitedReader } from '#mesh/delimited-file';
import { RecordingEntry, type Arrival, type RecordedArrival } from '#proto/recording';
import type { Announcement } from '#proto/registry';
import { TurnResult, type Turn } from '#proto/sysmodule';
import type { Peer } from '../sysmodules/attachments';
import { summariseInputs } from './recorder';

class StandIn implements Peer {
  readonly isDead = false;
  /** Where its turns are in the file, which may be too large to hold. */
  readonly turns: { offset: number; size: number }[] = [];
  private next = 0;

  constructor(
    readonly announcement: Announcement,
    private readonly reader: DelimitedReader,
    private readonly diverge: (why: string) => void,
  ) {}

  onNews = (): void => undefined;

  async exchange(turn: Turn): Promise<TurnResult> {
    const place = this.turns[this.next++];
    const entry = place && RecordingEntry.decode(this.reader.readAt(place.offset, place.size)).entry;
    if (entry?.$case === 'turn' && entry.value.inputs === summariseInputs(turn))
      return entry.value.result ?? TurnResult.create();
    const { sysmodule } = this.announcement;
    this.diverge(
      entry
        ? `${sysmodule} is asked for something else than in the recording`
        : `the recording of ${sysmodule} ends here`,
    );
    return TurnResult.create();
  }

  async kill(): Promise<void> {}
}

export class Replay {
  private readonly reader: DelimitedReader;
  private readonly standIns = new Map<string, StandIn>();
  /** The next is last. */
  private readonly arrivals: RecordedArrival[] = [];
  private readonly fatalTurns = new Set<string>();

  constructor(
    file: string,
    private readonly diverge: (why: string) => void,
  ) {
    this.reader = new DelimitedReader(file);
    for (const { offset, data } of this.reader.frames()) {
      const { entry } = RecordingEntry.decode(data);
      if (entry?.$case === 'recorded')
        this.standIns.set(entry.value.sysmodule, new StandIn(entry.value, this.reader, diverge));
      if (entry?.$case === 'turn') this.standIns.get(entry.value.sysmodule)?.turns.push({ offset, size: data.length });
      if (entry?.$case === 'arrival') this.arrivals.push(entry.value);
      if (entry?.$case === 'death') this.fatalTurns.add(`${entry.value.sysmodule} ${entry.value.turn}`);
    }
    this.arrivals.reverse();
  }

  get nextArrivalNs(): number {
    return this.arrivals.at(-1)?.timeNs ?? Infinity;
  }

  takeArrival(): Arrival | undefined {
    return this.arrivals.pop()?.arrival;
  }

  diesIn(sysmodule: string, turn: number): boolean {
    return this.fatalTurns.has(`${sysmodule} ${turn}`);
  }

  standInFor(port: string): Peer | undefined {
    return [...this.standIns.values()].find(({ announcement }) => announcement.ports.includes(port));
  }

  /** For a sysmodule that faces the host, and that the recorded run never used. */
  absentee(sysmodule: string, port: string): Peer {
    return new StandIn({ sysmodule, ports: [port], hostPid: 0 }, this.reader, this.diverge);
  }

  close(): void {
    this.reader.close();
  }
}
