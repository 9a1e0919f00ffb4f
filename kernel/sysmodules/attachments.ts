// The streams of the sysmodule processes, which outlast runs.
import { sysmoduleOfPort } from '#horizon/catalog';
import type { Bus } from '#mesh/bus';
import { requestLaunch, withinPeerTimeout } from '#mesh/directory';
import type { Link } from '#mesh/link';
import { Asker } from '#mesh/shortcut';
import * as subjects from '#mesh/subjects';
import type { Announcement } from '#proto/registry';
import { SysmoduleMessage, Turn, type TurnResult } from '#proto/sysmodule';

const RELAUNCH_EVERY_MS = 250;

/** The far side of a sysmodule's turns: its process, or a recording of it. */
export interface Peer {
  readonly announcement: Announcement;
  readonly isDead: boolean;
  /** Called when the sysmodule asks for a turn, and when it dies. */
  onNews: () => void;
  /** Resolves to undefined if the sysmodule dies first. */
  exchange(turn: Turn): Promise<TurnResult | undefined>;
  kill(): Promise<void>;
}

class Attachment implements Peer {
  onNews: () => void = () => undefined;
  private answer: ((result: TurnResult | undefined) => void) | undefined;
  private shortcut: Asker<Turn, SysmoduleMessage> | undefined;

  constructor(
    private readonly bus: Bus,
    private readonly link: Link<Turn, SysmoduleMessage>,
    readonly announcement: Announcement,
  ) {
    void link.closed.then(() => {
      this.answer?.(undefined);
      this.onNews();
    });
  }

  get isDead(): boolean {
    return this.link.isClosed;
  }

  /** Where no supervisor does it, the end of its stream ends the process. */
  async kill(): Promise<void> {
    if (this.isDead) return;
    await this.bus.ask(subjects.kill, { name: this.announcement.sysmodule });
    this.link.close();
    await this.link.closed;
  }

  exchange(turn: Turn): Promise<TurnResult | undefined> {
    return new Promise((resolve) => {
      if (this.isDead) return resolve(undefined);
      this.answer = resolve;
      if (this.shortcut) this.shortcut.ask(turn);
      else this.link.send(turn);
    });
  }

  hear({ message }: SysmoduleMessage): void {
    if (message?.$case === 'result') this.answer?.(message.value);
    else if (message?.$case === 'wake') this.onNews();
    else if (message?.$case === 'shortcut') {
      const ends = { link: this.link, outgoing: Turn, incoming: SysmoduleMessage, hear: this.hear.bind(this) };
      this.shortcut = Asker.accept(message.value, ends);
    }
  }
}

export class Attachments {
  private readonly byName = new Map<string, Attachment>();
  private readonly expected = new Map<string, ((attachment: Attachment) => void)[]>();

  constructor(private readonly bus: Bus) {}

  accept(link: Link<Turn, SysmoduleMessage>): void {
    let attachment: Attachment | undefined;
    link.onMessage((received) => {
      if (attachment) return attachment.hear(received);
      if (received.message?.$case !== 'hello') return link.close();
      const name = received.message.value.sysmodule;
      attachment = new Attachment(this.bus, link, received.message.value);
      this.byName.set(name, attachment);
      for (const resolve of this.expected.get(name)?.splice(0) ?? []) resolve(attachment);
    });
  }

  /** The sysmodule that serves a port. One that is in the catalog is launched if it is not running. */
  async lookUp(port: string): Promise<Peer | undefined> {
    const known = [...this.byName.values()].find(({ announcement }) => announcement.ports.includes(port));
    if (known && !known.isDead) return known;
    // NATS may not have noticed a death yet, and would wait for the dead process to answer.
    const announcement = known?.announcement ?? (await this.bus.ask(subjects.lookUpPort(port), {}));
    const name = announcement?.sysmodule ?? sysmoduleOfPort(port)?.name;
    if (name === undefined) return undefined;
    const attaching = this.expect(name);
    if (known || !announcement) await requestLaunch(this.bus, name);
    // Nor may the supervisor, and the process may be killed as it starts.
    const again = setInterval(() => requestLaunch(this.bus, name).catch(() => undefined), RELAUNCH_EVERY_MS);
    return withinPeerTimeout(attaching, `the sysmodule ${name} did not start`).finally(() => clearInterval(again));
  }

  private expect(name: string): Promise<Attachment> {
    return new Promise((resolve) => {
      const attachment = this.byName.get(name);
      if (attachment && !attachment.isDead) resolve(attachment);
      else this.expected.set(name, [...(this.expected.get(name) ?? []), resolve]);
    });
  }
}
