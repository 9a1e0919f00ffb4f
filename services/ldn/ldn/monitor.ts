import type { Handler, Outputs } from '#horizon/ipc/interface';
import type { IMonitorService } from '#horizon/sysmodules/ldn/ldn';
import { DisconnectReason, type NetworkInfo } from '#horizon/sysmodules/ldn/types';
import { SUBNET_MASK } from '../local-link';
import type { Device } from './device';

type Out = Outputs<typeof IMonitorService>;

/** The questions that monitors and the device's user may both ask. */
export class Queries {
  constructor(protected readonly device: Device) {}

  getState(): Out['GetState'] {
    return { state: this.device.state };
  }

  getNetworkInfo(): Out['GetNetworkInfo'] {
    return { info: this.info };
  }

  getIpv4Address(): Out['GetIpv4Address'] {
    return { address: this.device.membership.ownNode.address, mask: SUBNET_MASK };
  }

  getSecurityParameter(): Out['GetSecurityParameter'] {
    return { parameter: this.info };
  }

  getNetworkConfig(): Out['GetNetworkConfig'] {
    return { config: { ...this.info, version: this.device.membership.ownNode.version } };
  }

  private get info(): NetworkInfo {
    return this.device.membership.info;
  }
}

/** ldn:m. The console's own does nothing in the three commands below. */
export class Monitor extends Queries implements Handler<typeof IMonitorService> {
  getDisconnectReason(): Out['GetDisconnectReason'] {
    return { reason: DisconnectReason.None };
  }

  initializeMonitor(): void {}

  finalizeMonitor(): void {}
}
