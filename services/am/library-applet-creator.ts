import type { Handler } from '#horizon/ipc/interface';
import { AmResult } from '#horizon/results/am';
import { AppletId, LibraryAppletMode, type ILibraryAppletCreator } from '#horizon/sysmodules/am/library-applets';
import type { StartApplet } from './applets/applet';
import { startControllerSupport } from './applets/controller-support';
import { startErrorViewer } from './applets/error-viewer';
import { InlineKeyboard } from './applets/inline-keyboard';
import { startPlayerSelect } from './applets/player-select';
import { SoftwareKeyboard } from './applets/software-keyboard';
import type { Application } from './application';
import { LibraryAppletAccessor } from './library-applet-accessor';
import { Storage } from './storage';

const MAX_OPEN_APPLETS = 8;

const APPLETS = new Map<number, StartApplet>([
  [AppletId.Controller, startControllerSupport],
  [AppletId.Error, startErrorViewer],
  [AppletId.PlayerSelect, startPlayerSelect],
  [
    AppletId.SoftwareKeyboard,
    (host) => (host.mode === LibraryAppletMode.AllForeground ? new SoftwareKeyboard(host) : new InlineKeyboard(host)),
  ],
]);

export function libraryAppletCreator(application: Application): Handler<typeof ILibraryAppletCreator> {
  const { shell, libraryApplets } = application;
  return {
    createLibraryApplet({ appletId, mode }) {
      const start = APPLETS.get(appletId);
      if (!start) {
        const name = Object.entries(AppletId).find(([, id]) => id === appletId)?.[0];
        if (name) shell.system.reportUnimplemented(`library applet ${name}`);
        throw AmResult.AppletLaunchFailed;
      }
      if (libraryApplets.size >= MAX_OPEN_APPLETS) throw AmResult.OutOfMemory;
      return { accessor: new LibraryAppletAccessor(application, { appletId, mode }, start) };
    },
    terminateAllLibraryApplets: () => application.terminateLibraryApplets(),
    areAnyLibraryAppletsLeft: () => ({ areAnyLeft: [...libraryApplets].some((applet) => applet.isRunning) }),
    createStorage: ({ size }) => ({ storage: shell.heap.allocate(size) }),
    createTransferMemoryStorage: ({ memory, size, isWritable }) => ({
      storage: Storage.over(memory, size, isWritable),
    }),
  };
}
