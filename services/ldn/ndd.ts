import type { Handler, Outputs } from '#horizon/ipc/interface';
import type { INddService } from '#horizon/sysmodules/ldn/ndd';

type Out = Outputs<typeof INddService>;

export class NddService implements Handler<typeof INddService> {
  private communicates = false;
  private savesPower = false;

  enableAutoCommunication(): void {
    this.communicates = true;
  }

  disableAutoCommunication(): void {
    this.communicates = false;
  }

  isAutoCommunicationEnabled(): Out['IsAutoCommunicationEnabled'] {
    return { isEnabled: this.communicates };
  }

  enablePowerSave(): void {
    this.savesPower = true;
  }

  disablePowerSave(): void {
    this.savesPower = false;
  }

  isPowerSaveEnabled(): Out['IsPowerSaveEnabled'] {
    return { isEnabled: this.savesPower };
  }
}
