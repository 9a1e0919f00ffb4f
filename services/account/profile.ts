import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { AccountResult } from '#horizon/results/account';
import type { IProfile } from '#horizon/sysmodules/account/sysmodule';
import type { User } from '#horizon/sysmodules/account/users';
import { drawAvatar } from './avatar';

type In = Inputs<typeof IProfile>;
type Out = Outputs<typeof IProfile>;

const FIRST_CHARACTER_ICON = 1;

export class Profile implements Handler<typeof IProfile> {
  private drawn?: Uint8Array;

  constructor(
    readonly user: User,
    private readonly lastEdited: number,
  ) {}

  get(): Out['Get'] {
    const userData = { iconId: FIRST_CHARACTER_ICON, backgroundColorId: 0, miiId: new Uint8Array() };
    return { ...this.getBase(), userData };
  }

  getBase(): Out['GetBase'] {
    return { base: { ...this.user, lastEdited: this.lastEdited } };
  }

  getImageSize(): Out['GetImageSize'] {
    return { size: this.image.length };
  }

  loadImage({ imageCapacity }: In['LoadImage']): Out['LoadImage'] {
    const { image } = this;
    if (imageCapacity < image.length) throw AccountResult.InvalidArrayLength;
    return { size: image.length, image };
  }

  private get image(): Uint8Array {
    return (this.drawn ??= drawAvatar());
  }
}
