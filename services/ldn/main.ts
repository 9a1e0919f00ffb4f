import table from '#horizon/sysmodules/ldn/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { Device } from './ldn/device';
import { Monitor } from './ldn/monitor';
import { LocalCommunicationService } from './ldn/service';
import { GroupState } from './lp2p/group';
import { GroupMonitor } from './lp2p/monitor';
import { NetworkService } from './lp2p/service';
import { NddService } from './ndd';
import { Radio } from './radio';

runSysmodule(table, (system) => {
  const radio = new Radio(system);
  const device = new Device(radio);
  const groups = new GroupState(radio);
  const ndd = new NddService();

  const createService = () => ({ service: new LocalCommunicationService(device) });
  // The console learns this way that a client has ended. Here its service object closing says the same.
  const createClientProcessMonitor = () => ({ monitor: { registerClient: () => undefined } });
  const createGroupMonitor = () => ({ monitor: new GroupMonitor(groups) });
  const lp2p = (isSystem: boolean) => () => ({
    createNetworkService: () => ({ service: new NetworkService(groups, isSystem) }),
    createNetworkServiceMonitor: createGroupMonitor,
  });
  return {
    'ldn:u': () => ({ createUserLocalCommunicationService: createService, createClientProcessMonitor }),
    'ldn:s': () => ({ createSystemLocalCommunicationService: createService, createClientProcessMonitor }),
    'ldn:m': () => ({ createMonitorService: () => ({ service: new Monitor(device) }) }),
    'lp2p:app': lp2p(false),
    'lp2p:sys': lp2p(true),
    'lp2p:m': () => ({ createMonitorService: createGroupMonitor }),
    ndd: () => ndd,
  };
});
