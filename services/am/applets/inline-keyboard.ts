// The keyboard that lies over a running program, which shows and hides it and hears of every edit.
import { bool, byteArray, decode, encode, encodeList, s32, u32, zeroed, type Value } from '#horizon/binary/codec';
import { AmResult } from '#horizon/results/am';
import {
  CalcArgument,
  CalcFlag,
  INLINE_TEXT_SIZE,
  InlineReply,
  InlineReplyHeader,
  InlineRequest,
  InlineState,
  InlineTextReply,
} from '#horizon/sysmodules/am/software-keyboard';
import type { Applet, AppletHost } from './applet';
import { TextField } from './text-field';
import { Typist } from './typist';

/** Where the word starts and ends that the dictionary offers to complete. */
const NO_DICTIONARY_WORD = [-1, -1];
/** The newer replies end with one more byte. */
const V2_SUFFIX = new Uint8Array(1);

export class InlineKeyboard implements Applet {
  private state: number = InlineState.Inactive;
  private encoding: 'utf8' | 'utf16' = 'utf16';
  private readonly usesV2 = { ChangedString: false, MovedCursor: false };
  private readonly field = new TextField(zeroed(CalcArgument).appearance);
  /** What the program last heard or set. */
  private known = { text: '', cursor: 0 };
  private readonly typist: Typist;

  constructor(private readonly host: AppletHost) {
    this.typist = new Typist(host.shell, this.field, {
      edited: () => this.reportEdit(),
      submit: () => this.decide(() => this.replyWithText('DecidedEnter', [])),
      cancel: () => this.decide(() => this.reply(InlineReply.DecidedCancel)),
    });
  }

  /** Dictionaries only make suggestions, so they are given back unread. */
  receive(data: Uint8Array): void {
    const argument = data.subarray(u32.size);
    switch (decode(u32, data)) {
      case InlineRequest.Calc:
        return this.calc(decode(CalcArgument, argument));
      case InlineRequest.Finalize:
        this.state = InlineState.Inactive;
        this.reply(InlineReply.UnsetCustomizeDic);
        return this.host.finish();
      case InlineRequest.SetUserWordInfo:
        return this.reply(InlineReply.ReleasedUserWordInfo);
      case InlineRequest.UnsetCustomizedDictionaries:
        return this.reply(InlineReply.UnsetCustomizedDictionaries);
      case InlineRequest.SetChangedStringV2Flag:
        return void (this.usesV2.ChangedString = decode(bool, argument));
      case InlineRequest.SetMovedCursorV2Flag:
        return void (this.usesV2.MovedCursor = decode(bool, argument));
    }
  }

  stop(): void {
    this.typist.stop();
  }

  private calc({ size, flags, isUtf8, text, cursor, appearance }: Value<typeof CalcArgument>): void {
    if (size !== CalcArgument.size) {
      this.host.shell.system.reportUnimplemented("inline keyboard settings in another layout than libnx's");
      return this.host.abort(AmResult.InvalidParameters);
    }
    if (flags & CalcFlag.SetUtf8) this.encoding = isUtf8 ? 'utf8' : 'utf16';
    if (flags & CalcFlag.SetText) this.field.set(text);
    if (flags & CalcFlag.SetCursor) this.field.moveTo(cursor);
    this.known = { text: this.field.text, cursor: this.field.cursor };

    if (flags & CalcFlag.Initialize && this.state === InlineState.Inactive) {
      this.state = InlineState.Hidden;
      this.reply(InlineReply.FinishedInitialize, new Uint8Array(1));
    }
    if (flags & CalcFlag.UnsetCustomizeDic) this.reply(InlineReply.UnsetCustomizeDic);
    if (flags & CalcFlag.UnsetUserWordInfo) this.reply(InlineReply.ReleasedUserWordInfo);
    if (flags & CalcFlag.Disappear && this.state === InlineState.Shown) this.hide();
    if (flags & CalcFlag.Appear && this.state !== InlineState.Inactive) {
      this.field.rules = appearance;
      this.state = InlineState.Shown;
      this.reply(InlineReply.StateChanged);
      this.typist.begin();
    }
  }

  private reportEdit(): void {
    const { text, cursor } = this.field;
    const { known } = this;
    this.known = { text, cursor };
    if (text !== known.text) this.replyWithEdit('ChangedString', [...NO_DICTIONARY_WORD, cursor]);
    else if (cursor !== known.cursor) this.replyWithEdit('MovedCursor', [cursor]);
  }

  private decide(announce: () => void): void {
    this.state = InlineState.Disappearing;
    announce();
    this.hide();
  }

  private hide(): void {
    this.typist.stop();
    this.state = InlineState.Hidden;
    this.reply(InlineReply.StateChanged);
  }

  private replyWithEdit(name: 'ChangedString' | 'MovedCursor', positions: number[]): void {
    if (this.usesV2[name]) this.replyWithText(`${name}V2`, positions, V2_SUFFIX);
    else this.replyWithText(name, positions);
  }

  private replyWithText(name: keyof typeof InlineTextReply, positions: number[], ...suffix: Uint8Array[]): void {
    const { encoding, field } = this;
    const text = Buffer.from(field.text, encoding === 'utf8' ? 'utf8' : 'utf16le');
    this.reply(
      InlineTextReply[name][encoding],
      encode(byteArray(INLINE_TEXT_SIZE[encoding]), text),
      encodeList(s32, [field.text.length, ...positions]),
      ...suffix,
    );
  }

  private reply(type: number, ...parts: Uint8Array[]): void {
    this.host.send(new Uint8Array(Buffer.concat([encode(InlineReplyHeader, { state: this.state, type }), ...parts])));
  }
}
