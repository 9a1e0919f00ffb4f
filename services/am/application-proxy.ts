import type { Handler } from '#horizon/ipc/interface';
import type { IAudioController, IWindowController } from '#horizon/sysmodules/am/controllers';
import type { IApplicationProxy } from '#horizon/sysmodules/am/sysmodule';
import type { Application } from './application';
import { applicationFunctions } from './application-functions';
import { commonStateGetter } from './common-state-getter';
import { libraryAppletCreator } from './library-applet-creator';
import { selfController } from './self-controller';

function windowController(application: Application): Handler<typeof IWindowController> {
  return {
    getAppletResourceUserId: () => ({ appletResourceUserId: application.processId }),
    // No other program competes for the foreground.
    acquireForegroundRights: () => application.updateFocus(),
  };
}

function audioController(): Handler<typeof IAudioController> {
  let volumes = { mainApplet: 1, libraryApplet: 1 };
  return {
    setExpectedMasterVolume: (expected) => void (volumes = expected),
    getMainAppletExpectedMasterVolume: () => ({ volume: volumes.mainApplet }),
    getLibraryAppletExpectedMasterVolume: () => ({ volume: volumes.libraryApplet }),
  };
}

export function applicationProxy(application: Application): Handler<typeof IApplicationProxy> {
  const always =
    <Service>(service: Service) =>
    () => ({ service });
  return {
    getCommonStateGetter: always(commonStateGetter(application)),
    getSelfController: always(selfController(application)),
    getWindowController: always(windowController(application)),
    getAudioController: always(audioController()),
    getDisplayController: always({}),
    getLibraryAppletCreator: always(libraryAppletCreator(application)),
    getApplicationFunctions: always(applicationFunctions(application)),
    getDebugFunctions: always({}),
    dispose: () => application.close(),
  };
}
