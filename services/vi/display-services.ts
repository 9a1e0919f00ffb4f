import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { ViResult } from '#horizon/results/vi';
import { nativeWindowParcel } from '#horizon/sysmodules/vi/parcel';
import {
  DEFAULT_DISPLAY_ID,
  type IApplicationDisplayService,
  type IApplicationRootService,
  type IManagerDisplayService,
  type ISystemDisplayService,
} from '#horizon/sysmodules/vi/sysmodule';
import { BinderDriver } from './binder-driver';
import { REFRESH_RATE, type Display, type Layer } from './display';

type Application = typeof IApplicationDisplayService;
type In = Inputs<Application> & Inputs<typeof ISystemDisplayService> & Inputs<typeof IManagerDisplayService>;
type Out = Outputs<Application> & Outputs<typeof ISystemDisplayService> & Outputs<typeof IManagerDisplayService>;

export enum Privilege {
  Application,
  System,
  Manager,
}

const DEFAULT_DISPLAY_NAME = 'Default';
const OTHER_DISPLAY_NAMES = ['External', 'Edid', 'Internal', 'Null'];
/** Layers are placed in these coordinates, whatever the panel. */
const LOGICAL_RESOLUTION = { width: 1920, height: 1080 };
const MAX_Z = 255;
const ScalingMode = { FitToLayer: 2, PreserveAspectRatio: 4 } as const;

export class RootService implements Handler<typeof IApplicationRootService> {
  constructor(
    private readonly display: Display,
    private readonly privilege: Privilege,
  ) {}

  getDisplayService(): Outputs<typeof IApplicationRootService>['GetDisplayService'] {
    return { service: new ApplicationDisplayService(this.display, this.privilege) };
  }
}

class ApplicationDisplayService implements Handler<typeof IApplicationDisplayService> {
  private readonly opened = new Set<Layer>();

  constructor(
    private readonly display: Display,
    private readonly privilege: Privilege,
  ) {}

  getRelayService(): Out['GetRelayService'] {
    return { service: new BinderDriver(this.display) };
  }

  getSystemDisplayService(): Out['GetSystemDisplayService'] {
    this.require(Privilege.System);
    return { service: new SystemDisplayService(this.display, this) };
  }

  getManagerDisplayService(): Out['GetManagerDisplayService'] {
    this.require(Privilege.Manager);
    return { service: new ManagerDisplayService(this.display, this) };
  }

  getIndirectDisplayTransactionService(): Out['GetIndirectDisplayTransactionService'] {
    this.require(Privilege.System);
    return this.getRelayService();
  }

  listDisplays({ displaysCapacity }: In['ListDisplays']): Out['ListDisplays'] {
    const only = { name: DEFAULT_DISPLAY_NAME, hasLayerLimit: true, layerLimit: 1, ...LOGICAL_RESOLUTION };
    return { count: Math.min(1, displaysCapacity), displays: [only] };
  }

  openDisplay({ name }: In['OpenDisplay']): Out['OpenDisplay'] {
    if (OTHER_DISPLAY_NAMES.includes(name)) this.display.system.reportUnimplemented(`vi: the display named ${name}`);
    if (name !== DEFAULT_DISPLAY_NAME) throw ViResult.NotFound;
    return this.openDefaultDisplay();
  }

  openDefaultDisplay(): Out['OpenDefaultDisplay'] {
    return { displayId: DEFAULT_DISPLAY_ID };
  }

  closeDisplay({ displayId }: In['CloseDisplay']): void {
    this.display.checkId(displayId);
  }

  getDisplayResolution({ displayId }: In['GetDisplayResolution']): Out['GetDisplayResolution'] {
    this.display.checkId(displayId);
    return this.display.resolution;
  }

  openLayer({ displayName, layerId }: In['OpenLayer']): Out['OpenLayer'] {
    this.openDisplay({ name: displayName });
    return this.open(this.display.layer(layerId));
  }

  closeLayer({ layerId }: In['CloseLayer']): void {
    const layer = this.display.layer(layerId);
    if (!this.opened.has(layer)) throw ViResult.NotFound;
    this.close(layer);
  }

  createStrayLayer({ displayId }: In['CreateStrayLayer']): Out['CreateStrayLayer'] {
    this.display.checkId(displayId);
    const layer = this.display.createLayer({ isStray: true });
    return { layerId: layer.id, ...this.open(layer) };
  }

  destroyStrayLayer(input: In['DestroyStrayLayer']): void {
    this.closeLayer(input);
  }

  setLayerScalingMode({ mode, layerId }: In['SetLayerScalingMode']): void {
    this.display.layer(layerId);
    if (mode > ScalingMode.PreserveAspectRatio) throw ViResult.OperationFailed;
    if (mode !== ScalingMode.FitToLayer && mode !== ScalingMode.PreserveAspectRatio) throw ViResult.NotSupported;
  }

  getDisplayVsyncEvent({ displayId }: In['GetDisplayVsyncEvent']): Out['GetDisplayVsyncEvent'] {
    this.display.checkId(displayId);
    return { event: this.display.getVsyncEvent() };
  }

  dispose(): void {
    for (const layer of this.opened) this.close(layer);
  }

  private require(privilege: Privilege): void {
    if (this.privilege < privilege) throw ViResult.PermissionDenied;
  }

  private open(layer: Layer): Out['OpenLayer'] {
    this.display.open(layer);
    this.opened.add(layer);
    const nativeWindow = nativeWindowParcel(layer.id);
    return { size: nativeWindow.length, nativeWindow };
  }

  private close(layer: Layer): void {
    this.opened.delete(layer);
    if (layer.isStray) this.display.destroy(layer);
    else this.display.close(layer);
  }
}

/** The commands that the system's and the manager's interfaces both have. */
class PrivilegedDisplayService {
  constructor(
    protected readonly display: Display,
    protected readonly parent: ApplicationDisplayService,
  ) {}

  createStrayLayer(input: In['CreateStrayLayer']): Out['CreateStrayLayer'] {
    return this.parent.createStrayLayer(input);
  }

  setLayerVisibility({ layerId, isVisible }: In['SetLayerVisibility']): void {
    this.display.layer(layerId).isVisible = isVisible;
  }
}

class SystemDisplayService extends PrivilegedDisplayService implements Handler<typeof ISystemDisplayService> {
  getZOrderCountMin({ displayId }: In['GetZOrderCountMin']): Out['GetZOrderCountMin'] {
    this.display.checkId(displayId);
    return { z: 0 };
  }

  getZOrderCountMax({ displayId }: In['GetZOrderCountMax']): Out['GetZOrderCountMax'] {
    this.display.checkId(displayId);
    return { z: MAX_Z };
  }

  getDisplayLogicalResolution({ displayId }: In['GetDisplayLogicalResolution']): Out['GetDisplayLogicalResolution'] {
    this.display.checkId(displayId);
    return LOGICAL_RESOLUTION;
  }

  getDisplayMode(input: In['GetDisplayMode']): Out['GetDisplayMode'] {
    return { ...this.parent.getDisplayResolution(input), refreshRate: REFRESH_RATE, stereoMode: 0 };
  }

  setLayerPosition({ layerId }: In['SetLayerPosition']): void {
    this.display.layer(layerId);
  }

  setLayerSize({ layerId }: In['SetLayerSize']): void {
    this.display.layer(layerId);
  }

  getLayerZ({ layerId }: In['GetLayerZ']): Out['GetLayerZ'] {
    return { z: this.display.layer(layerId).z };
  }

  setLayerZ({ layerId, z }: In['SetLayerZ']): void {
    this.display.layer(layerId).z = z;
  }
}

class ManagerDisplayService extends PrivilegedDisplayService implements Handler<typeof IManagerDisplayService> {
  getDisplayResolution(input: In['GetDisplayResolution']): Out['GetDisplayResolution'] {
    return this.parent.getDisplayResolution(input);
  }

  createManagedLayer({ displayId }: In['CreateManagedLayer']): Out['CreateManagedLayer'] {
    this.display.checkId(displayId);
    return { layerId: this.display.createLayer({ isStray: false }).id };
  }

  destroyManagedLayer({ layerId }: In['DestroyManagedLayer']): void {
    const layer = this.display.layer(layerId);
    if (layer.isStray) throw ViResult.NotFound;
    this.display.destroy(layer);
  }
}
