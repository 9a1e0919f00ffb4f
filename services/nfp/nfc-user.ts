import type { Handler, Outputs } from '#horizon/ipc/interface';
import type { INfcUser } from '#horizon/sysmodules/nfp/sysmodule';
import { Reader } from './reader';

export class NfcUser extends Reader implements Handler<typeof INfcUser> {
  readonly initializeOld = this.initialize;
  readonly finalizeOld = this.finalize;
  readonly getStateOld = this.getState;
  readonly isNfcEnabledOld = this.isNfcEnabled;

  isNfcEnabled(): Outputs<typeof INfcUser>['IsNfcEnabled'] {
    return { isEnabled: true };
  }
}
