import type { Handler, Outputs } from '#horizon/ipc/interface';
import { BatteryVoltageState, ChargerType, type IPsmServer } from '#horizon/sysmodules/ptm/sysmodule';
import type { UserAction } from '#proto/input';
import type { System } from '#runtime/system';

type Out = Outputs<typeof IPsmServer>;

interface Changes {
  charger: boolean;
  voltageState: boolean;
}

const FULL = 100;
const SLEEP_PERCENT = 1;
const NO_BOOST_PERCENT = 5;

/** The battery neither drains nor charges by itself, so that a run does not depend on how long it is. */
export class PsmServer implements Handler<typeof IPsmServer> {
  private percent = FULL;
  private isDocked: boolean;
  private hasCharger = false;
  private isChargingEnabled = true;
  private readonly watchers = new Set<(changes: Changes) => void>();

  constructor(private readonly system: System) {
    this.isDocked = system.settings.docked;
    system.onUserAction((action) => this.apply(action));
  }

  private get isPowered(): boolean {
    return this.isDocked || this.hasCharger;
  }

  private get voltageState(): number {
    if (this.percent > NO_BOOST_PERCENT) return BatteryVoltageState.Normal;
    if (this.percent > SLEEP_PERCENT) return BatteryVoltageState.NoPerformanceBoost;
    return this.percent > 0 ? BatteryVoltageState.NeedsSleep : BatteryVoltageState.NeedsShutdown;
  }

  getBatteryChargePercentage(): Out['GetBatteryChargePercentage'] {
    return { percent: this.percent };
  }

  getRawBatteryChargePercentage(): Out['GetRawBatteryChargePercentage'] {
    return { percent: this.percent };
  }

  getBatteryAgePercentage(): Out['GetBatteryAgePercentage'] {
    return { percent: FULL };
  }

  getBatteryVoltageState(): Out['GetBatteryVoltageState'] {
    return { state: this.voltageState };
  }

  getChargerType(): Out['GetChargerType'] {
    return { type: this.isPowered ? ChargerType.EnoughPower : ChargerType.Unconnected };
  }

  isEnoughPowerSupplied(): Out['IsEnoughPowerSupplied'] {
    return { isSupplied: this.isPowered };
  }

  enableBatteryCharging(): void {
    this.isChargingEnabled = true;
  }

  disableBatteryCharging(): void {
    this.isChargingEnabled = false;
  }

  isBatteryChargingEnabled(): Out['IsBatteryChargingEnabled'] {
    return { isEnabled: this.isChargingEnabled };
  }

  openSession(): Out['OpenSession'] {
    const event = this.system.createEvent();
    const wants = { chargerType: false, powerSupply: false, voltageState: false };
    const watcher = ({ charger, voltageState }: Changes): void => {
      if ((charger && (wants.chargerType || wants.powerSupply)) || (voltageState && wants.voltageState)) event.signal();
    };
    return {
      session: {
        bindStateChangeEvent: () => {
          this.watchers.add(watcher);
          return { event };
        },
        unbindStateChangeEvent: () => void this.watchers.delete(watcher),
        setChargerTypeChangeEventEnabled: ({ isEnabled }) => void (wants.chargerType = isEnabled),
        setPowerSupplyChangeEventEnabled: ({ isEnabled }) => void (wants.powerSupply = isEnabled),
        setBatteryVoltageStateChangeEventEnabled: ({ isEnabled }) => void (wants.voltageState = isEnabled),
        dispose: () => {
          this.watchers.delete(watcher);
          event.close();
        },
      },
    };
  }

  private apply({ action }: UserAction): void {
    const { isPowered, voltageState } = this;
    if (action?.$case === 'dock') this.isDocked = action.value;
    if (action?.$case === 'charger') this.hasCharger = action.value;
    if (action?.$case === 'batteryPercent') this.percent = Math.min(action.value, FULL);
    const changes = { charger: isPowered !== this.isPowered, voltageState: voltageState !== this.voltageState };
    for (const watcher of this.watchers) watcher(changes);
  }
}
