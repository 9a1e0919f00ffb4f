import { u64 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { clientProcessId, object, processHandle } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';
import { IApplicationFunctions } from './application-functions';
import { ICommonStateGetter } from './common-state-getter';
import { IAudioController, IDebugFunctions, IDisplayController, IWindowController } from './controllers';
import { ILibraryAppletCreator } from './library-applets';
import { ISelfController } from './self-controller';
import { ILibraryAppletProxy, IOverlayAppletProxy, ISystemAppletProxy, missingObject } from './system-applets';

export const IApplicationProxy = defineInterface('IApplicationProxy', {
  GetCommonStateGetter: { id: 0, out: { service: object(ICommonStateGetter) } },
  GetSelfController: { id: 1, out: { service: object(ISelfController) } },
  GetWindowController: { id: 2, out: { service: object(IWindowController) } },
  GetAudioController: { id: 3, out: { service: object(IAudioController) } },
  GetDisplayController: { id: 4, out: { service: object(IDisplayController) } },
  GetProcessWindingController: missing(10),
  GetLibraryAppletCreator: { id: 11, out: { service: object(ILibraryAppletCreator) } },
  GetApplicationFunctions: { id: 20, out: { service: object(IApplicationFunctions) } },
  GetDebugFunctions: { id: 1000, out: { service: object(IDebugFunctions) } },
});

const OPEN_PROXY = {
  in: { processId: clientProcessId, _reserved: u64, _process: processHandle },
  out: { proxy: object(IApplicationProxy) },
};

export const IApplicationProxyService = defineInterface('IApplicationProxyService', {
  OpenApplicationProxy: { id: 0, ...OPEN_PROXY },
});

export const IAllSystemAppletProxiesService = defineInterface('IAllSystemAppletProxiesService', {
  OpenSystemAppletProxy: missingObject(100, ISystemAppletProxy),
  OpenLibraryAppletProxyOld: missingObject(200, ILibraryAppletProxy),
  OpenLibraryAppletProxy: missingObject(201, ILibraryAppletProxy),
  OpenOverlayAppletProxy: missingObject(300, IOverlayAppletProxy),
  // libnx from before the loader's application override takes this way in.
  OpenSystemApplicationProxy: { id: 350, ...OPEN_PROXY },
});

export default defineSysmodule({
  name: 'am',
  ports: { appletOE: IApplicationProxyService, appletAE: IAllSystemAppletProxiesService },
  launchEarly: true,
});
