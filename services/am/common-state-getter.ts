import type { Handler } from '#horizon/ipc/interface';
import { OperationMode, type ICommonStateGetter } from '#horizon/sysmodules/am/common-state-getter';
import { CpuBoostMode, PerformanceMode } from '#horizon/sysmodules/apm/sysmodule';
import { PlatformRegion } from '#horizon/sysmodules/settings/system-settings';
import type { Application } from './application';

const NORMAL_BOOT = 0;
const HANDHELD_RESOLUTION = { width: 1280, height: 720 };
const DOCKED_RESOLUTION = { width: 1920, height: 1080 };

export function commonStateGetter(application: Application): Handler<typeof ICommonStateGetter> {
  const { shell } = application;
  const setCpuBoostMode = async (input: { mode: number }): Promise<void> => {
    await (await shell.apm).call('SetCpuBoostMode', input);
  };
  // The console never sleeps, so the lock is always there to be had.
  const acquireSleepLock = (): void => application.event('sleepLockAcquired').signal();
  return {
    getEventHandle: () => ({ event: application.event('message') }),
    receiveMessage: () => ({ message: application.receiveMessage() }),
    getCurrentFocusState: () => ({ state: application.focusState }),
    getOperationMode: () => ({ mode: shell.isDocked ? OperationMode.Console : OperationMode.Handheld }),
    getPerformanceMode: () => ({ mode: shell.isDocked ? PerformanceMode.Boost : PerformanceMode.Normal }),
    getDefaultDisplayResolution: () => (shell.isDocked ? DOCKED_RESOLUTION : HANDHELD_RESOLUTION),
    getDefaultDisplayResolutionChangeEvent: () => ({ event: application.event('resolutionChanged') }),
    requestToAcquireSleepLock: acquireSleepLock,
    releaseSleepLockTransiently: acquireSleepLock,
    releaseSleepLock: () => application.event('sleepLockAcquired').clear(),
    getAcquiredSleepLockEvent: () => ({ event: application.event('sleepLockAcquired') }),
    setCpuBoostMode,
    cancelCpuBoostMode: () => setCpuBoostMode({ mode: CpuBoostMode.Normal }),
    getCurrentPerformanceConfiguration: async () => (await shell.apm).call('GetCurrentPerformanceConfiguration', {}),
    getBootMode: () => ({ mode: NORMAL_BOOT }),
    getWakeupCount: () => ({ count: 0n }),
    isVrModeEnabled: () => ({ isEnabled: false }),
    getSettingsPlatformRegion: () => ({ region: PlatformRegion.Global }),
  };
}
