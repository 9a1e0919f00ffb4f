import { decode } from '#horizon/binary/codec';
import type { KernelHandle } from '#horizon/ipc/handles';
import type { Handler, Outputs } from '#horizon/ipc/interface';
import type { IAddOnContentManager } from '#horizon/sysmodules/aoc/sysmodule';
import { ControlData, programIdOf } from '#horizon/sysmodules/ns/control-data';
import type { ProgramInfo } from '#proto/settings';

type Out = Outputs<typeof IAddOnContentManager>;

/** Where the ids of add-ons start, counted from their application's, unless its NACP says otherwise. */
const BASE_ID_OFFSET = 0x1000n;

/** Add-on content is always encrypted, so this console has none installed, and the list never changes. */
export class AddOnContentManager implements Handler<typeof IAddOnContentManager> {
  constructor(
    private readonly program: ProgramInfo | undefined,
    private readonly listChanged: KernelHandle,
  ) {}

  countAddOnContent(): Out['CountAddOnContent'] {
    return { count: 0 };
  }

  countAddOnContentByApplicationId(): Out['CountAddOnContent'] {
    return this.countAddOnContent();
  }

  listAddOnContent(): Out['ListAddOnContent'] {
    return { count: 0, indices: [] };
  }

  listAddOnContentByApplicationId(): Out['ListAddOnContent'] {
    return this.listAddOnContent();
  }

  getAddOnContentBaseId(): Out['GetAddOnContentBaseId'] {
    const declared = decode(ControlData, this.program?.controlData ?? new Uint8Array()).addOnContentBaseId;
    return { baseId: declared || programIdOf(this.program) + BASE_ID_OFFSET };
  }

  getAddOnContentListChangedEvent(): Out['GetAddOnContentListChangedEvent'] {
    return { event: this.listChanged };
  }

  getAddOnContentListChangedEventWithProcessId(): Out['GetAddOnContentListChangedEvent'] {
    return this.getAddOnContentListChangedEvent();
  }
}
