import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { ApmResult } from '#horizon/results/apm';
import {
  CpuBoostMode,
  PerformanceMode,
  type IManager,
  type ISession,
  type ISystemManager,
} from '#horizon/sysmodules/apm/sysmodule';
import type { System } from '#runtime/system';

type In = Inputs<typeof ISession> & Inputs<typeof ISystemManager>;
type Out = Outputs<typeof IManager> & Outputs<typeof ISession> & Outputs<typeof ISystemManager>;

/** A configuration for each performance mode. */
type Configurations = [normal: number, boost: number];

const DEFAULT_CONFIGURATIONS: Configurations = [0x00020003, 0x00010001];

const CPU_BOOST_CONFIGURATIONS = new Map<number, Configurations>([
  [CpuBoostMode.FastLoad, [0x9222000a, 0x92220009]],
  [CpuBoostMode.PowerSaving, [0x9222000c, 0x9222000b]],
]);

function checkMode(mode: number): 0 | 1 {
  if (mode !== PerformanceMode.Normal && mode !== PerformanceMode.Boost) throw ApmResult.InvalidParameters;
  return mode;
}

/** The console has one set of clock rates, so one object stands behind every session. */
export class Performance implements Handler<typeof IManager>, Handler<typeof ISession>, Handler<typeof ISystemManager> {
  private readonly configurations: Configurations = [...DEFAULT_CONFIGURATIONS];
  private cpuBoost: Configurations | undefined;
  private isDocked: boolean;

  constructor(system: System) {
    this.isDocked = system.settings.docked;
    system.onUserAction(({ action }) => {
      if (action?.$case === 'dock') this.isDocked = action.value;
    });
  }

  private get mode(): 0 | 1 {
    return this.isDocked ? PerformanceMode.Boost : PerformanceMode.Normal;
  }

  openSession(): Out['OpenSession'] {
    return { session: this };
  }

  getPerformanceMode(): Out['GetPerformanceMode'] {
    return { mode: this.mode };
  }

  isCpuOverclockEnabled(): Out['IsCpuOverclockEnabled'] {
    return { isEnabled: false };
  }

  setPerformanceConfiguration({ mode, configuration }: In['SetPerformanceConfiguration']): void {
    this.configurations[checkMode(mode)] = configuration;
  }

  getPerformanceConfiguration({ mode }: In['GetPerformanceConfiguration']): Out['GetPerformanceConfiguration'] {
    return { configuration: this.configurations[checkMode(mode)] };
  }

  setCpuBoostMode({ mode }: In['SetCpuBoostMode']): void {
    if (mode > CpuBoostMode.PowerSaving) throw ApmResult.InvalidParameters;
    this.cpuBoost = CPU_BOOST_CONFIGURATIONS.get(mode);
  }

  getCurrentPerformanceConfiguration(): Out['GetCurrentPerformanceConfiguration'] {
    return { configuration: (this.cpuBoost ?? this.configurations)[this.mode] };
  }
}
