import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { TimeResult } from '#horizon/results/time';
import type { IStaticService, ISystemClock } from '#horizon/sysmodules/time/sysmodule';
import type { ClockName, Clocks } from './clocks';
import { TimeZoneService, type DeviceZone } from './time-zone-service';

type In = Inputs<typeof IStaticService>;
type Out = Outputs<typeof IStaticService>;

/** What a port may change. */
export type Permissions = Partial<Record<ClockName | 'timeZone', true>>;

export class StaticService implements Handler<typeof IStaticService> {
  constructor(
    private readonly clocks: Clocks,
    private readonly zone: DeviceZone,
    private readonly permissions: Permissions,
  ) {}

  getStandardUserSystemClock(): Out['GetStandardUserSystemClock'] {
    // The user clock only shows another: even a port that may set clocks has to set the local one.
    const refuse = (): never => {
      this.checkMayChange('localClock');
      throw TimeResult.NotImplemented;
    };
    return { clock: { ...this.systemClock('localClock'), setCurrentTime: refuse, setSystemClockContext: refuse } };
  }

  getStandardNetworkSystemClock(): Out['GetStandardNetworkSystemClock'] {
    return { clock: this.systemClock('networkClock') };
  }

  getStandardLocalSystemClock(): Out['GetStandardLocalSystemClock'] {
    return { clock: this.systemClock('localClock') };
  }

  getStandardSteadyClock(): Out['GetStandardSteadyClock'] {
    return {
      clock: {
        getCurrentTimePoint: () => ({ point: this.clocks.steadyPoint }),
        getInternalOffset: () => ({ offsetNs: 0n }),
      },
    };
  }

  getTimeZoneService(): Out['GetTimeZoneService'] {
    return { service: new TimeZoneService(this.zone, this.permissions.timeZone ?? false) };
  }

  getSharedMemoryNativeHandle(): Out['GetSharedMemoryNativeHandle'] {
    return { memory: this.clocks.memory };
  }

  isStandardUserSystemClockAutomaticCorrectionEnabled(): { isEnabled: boolean } {
    return { isEnabled: this.clocks.isAutomaticCorrectionEnabled };
  }

  setStandardUserSystemClockAutomaticCorrectionEnabled(
    input: In['SetStandardUserSystemClockAutomaticCorrectionEnabled'],
  ): void {
    this.checkMayChange('localClock');
    this.clocks.setAutomaticCorrection(input.isEnabled);
  }

  isStandardNetworkSystemClockAccuracySufficient(): Out['IsStandardNetworkSystemClockAccuracySufficient'] {
    return { isSufficient: this.clocks.isNetworkClockAccurate };
  }

  private checkMayChange(clock: ClockName): void {
    if (!this.permissions[clock]) throw TimeResult.PermissionDenied;
  }

  private systemClock(name: ClockName): Handler<typeof ISystemClock> {
    const { clocks } = this;
    return {
      getCurrentTime: () => ({ time: clocks.timeOf(name) }),
      getSystemClockContext: () => ({ context: clocks.contextOf(name) }),
      setCurrentTime: ({ time }) => {
        this.checkMayChange(name);
        clocks.setTime(name, time);
      },
      setSystemClockContext: ({ context }) => {
        this.checkMayChange(name);
        clocks.setContext(name, context);
      },
    };
  }
}
