import type { Handler } from '#horizon/ipc/interface';
import { AmResult } from '#horizon/results/am';
import type { ISelfController } from '#horizon/sysmodules/am/self-controller';
import type { Application } from './application';

const INDOOR_LUX = 300;

/** For requests about things that this console never does, such as sleeping. Their rows say so. */
export function accept(): void {}

export function selfController(application: Application): Handler<typeof ISelfController> {
  const { wants, suspends } = application;
  const state = { fatalSections: 0, idleExtension: 0, isAutoSleepDisabled: false };
  return {
    exit: () => application.exit(),
    lockExit: () => application.setExitLocked(true),
    unlockExit: () => application.setExitLocked(false),
    enterFatalSection: () => void state.fatalSections++,
    leaveFatalSection() {
      if (state.fatalSections === 0) throw AmResult.UnbalancedFatalSection;
      state.fatalSections--;
    },
    getLibraryAppletLaunchableEvent() {
      const event = application.event('appletLaunchable');
      event.signal();
      return { event };
    },
    setOperationModeChangedNotification: ({ isEnabled }) => void (wants.operationMode = isEnabled),
    setPerformanceModeChangedNotification: ({ isEnabled }) => void (wants.performanceMode = isEnabled),
    setRestartMessageEnabled: ({ isEnabled }) => void (wants.resume = isEnabled),
    setFocusHandlingMode({ notifies, suspendsInBackground }) {
      wants.focus = notifies;
      suspends.inBackground = suspendsInBackground;
    },
    setOutOfFocusSuspendingEnabled: ({ isEnabled }) => void (suspends.outOfFocus = isEnabled),
    async createManagedDisplayLayer() {
      const layerId = await application.shell.layers.create(application.processId);
      application.layerIds.push(layerId);
      return { layerId };
    },
    setScreenShotPermission: accept,
    setMediaPlaybackState: accept,
    reportUserIsActive: accept,
    setIdleTimeDetectionExtension: ({ extension }) => void (state.idleExtension = extension),
    getIdleTimeDetectionExtension: () => ({ extension: state.idleExtension }),
    setAutoSleepDisabled: ({ isDisabled }) => void (state.isAutoSleepDisabled = isDisabled),
    isAutoSleepDisabled: () => ({ isDisabled: state.isAutoSleepDisabled }),
    isIlluminanceAvailable: () => ({ isAvailable: true }),
    getCurrentIlluminance: () => ({ lux: INDOOR_LUX }),
    getCurrentIlluminanceEx: () => ({ isOverLimit: false, lux: INDOOR_LUX }),
    getAccumulatedSuspendedTickValue: () => ({ ticks: 0n }),
    getAccumulatedSuspendedTickChangedEvent: () => ({ event: application.event('suspendedTicksChanged') }),
  };
}
