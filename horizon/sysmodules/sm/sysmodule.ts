// sm is served by the kernel's process, on the one named port that a guest can connect to without it.
import { bool, byteArray, s32 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { clientProcessId, moveHandle } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';

/** Bytes and not a string, since sm refuses a name with anything after its first zero. */
const ServiceName = byteArray(8);

export const IUserInterface = defineInterface('IUserInterface', {
  RegisterClient: { id: 0, in: { processId: clientProcessId } },
  GetServiceHandle: { id: 1, in: { name: ServiceName }, out: { session: moveHandle } },
  RegisterService: {
    id: 2,
    in: { name: ServiceName, isLight: bool, maxSessions: s32 },
    tipcIn: { name: ServiceName, maxSessions: s32, isLight: bool },
    out: { port: moveHandle },
  },
  UnregisterService: { id: 3, in: { name: ServiceName } },
  DetachClient: { id: 4, since: '11.0.0', in: { processId: clientProcessId } },
  AtmosphereInstallMitm: missing(65000),
  AtmosphereUninstallMitm: missing(65001),
  AtmosphereAcknowledgeMitmSession: missing(65003),
  AtmosphereHasMitm: missing(65004),
  AtmosphereWaitMitm: missing(65005),
  AtmosphereDeclareFutureMitm: missing(65006),
  AtmosphereClearFutureMitm: missing(65007),
  // Homebrew runs on Atmosphère, and uses its extensions to see whether an optional service is there.
  AtmosphereHasService: { id: 65100, in: { name: ServiceName }, out: { isRegistered: bool } },
  AtmosphereWaitService: { id: 65101, in: { name: ServiceName } },
});

export const SM_PORT = 'sm:';

export default defineSysmodule({ name: 'sm', ports: { [SM_PORT]: IUserInterface }, pointerBufferSize: 0 });
