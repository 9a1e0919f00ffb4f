// The keyboard that covers the program, and ends with one text.
import { decode, decodeText, encode, type Value } from '#horizon/binary/codec';
import {
  KeyboardConfig,
  KeyboardReply,
  KeyboardStatus,
  MAX_TEXT_LENGTH,
  TEXT_SIZE,
  TextCheckReply,
  TextCheckRequest,
  TextCheckVerdict,
  utf16,
} from '#horizon/sysmodules/am/software-keyboard';
import { argumentOf, type Applet, type AppletHost } from './applet';
import { TextField } from './text-field';
import { Typist } from './typist';

export class SoftwareKeyboard implements Applet {
  private readonly config: Value<typeof KeyboardConfig>;
  private readonly field: TextField;
  private readonly typist: Typist;
  private isBeingChecked = false;

  constructor(private readonly host: AppletHost) {
    const config = (this.config = decode(KeyboardConfig, argumentOf(host, 0)));
    this.field = new TextField(config);
    const initialText = utf16(Math.min(config.initialTextLength, MAX_TEXT_LENGTH) * 2);
    this.field.set(decode(initialText, argumentOf(host, 1), config.initialTextOffset));
    if (!config.startsAtEnd) this.field.moveTo(0);

    this.typist = new Typist(host.shell, this.field, {
      edited: () => undefined,
      submit: () => this.submit(),
      cancel: () => host.finish(encode(KeyboardReply, { status: KeyboardStatus.Canceled, text: new Uint8Array() })),
    });
    const prompt = config.header || config.guide;
    if (prompt) this.typist.log(`asks ${JSON.stringify(prompt)}`);
    this.typist.begin();
  }

  /** The program's verdict on the text. Where it asks whether to go on regardless, the user does. */
  receive(data: Uint8Array): void {
    if (!this.isBeingChecked) return;
    this.isBeingChecked = false;
    const { verdict, message } = decode(TextCheckReply, data);
    if (verdict === TextCheckVerdict.Accept || verdict === TextCheckVerdict.AskUser) return this.finish();
    const reason = this.config.isUtf8 ? decodeText(message) : decode(utf16(TEXT_SIZE), message);
    this.typist.log(`the program refused the text${verdict === TextCheckVerdict.Refuse ? `: ${reason}` : ''}`);
    this.typist.begin();
  }

  stop(): void {
    this.typist.stop();
  }

  private get encodedText(): Uint8Array {
    return Buffer.from(`${this.field.text}\0`, this.config.isUtf8 ? 'utf8' : 'utf16le');
  }

  private submit(): void {
    if (!this.config.checksText) return this.finish();
    this.isBeingChecked = true;
    const text = this.encodedText;
    this.host.send(encode(TextCheckRequest, { size: text.length, text }));
  }

  private finish(): void {
    this.host.finish(encode(KeyboardReply, { status: KeyboardStatus.Submitted, text: this.encodedText }));
  }
}
