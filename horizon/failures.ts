// For each command, a way in which it fails on a console that is working as it should: a full card, a peer that has
// gone, a limit that is reached. `atoll sweep` injects these. They are actions of fault rules.

const CARD_FULL = 'error=fs.NotEnoughFreeSpaceSdCard';
const NOT_FOUND = 'error=fs.PathNotFound';
const LOCKED = 'error=fs.TargetLocked';
/** 2002-2001: the SD card has been taken out. */
const NO_CARD = 'error=2002-2001';
const RESET = 'errno=ECONNRESET';
const SSL_RESET = 'error=ssl.ConnectionReset';
const NO_RADIO = 'error=ldn.DeviceNotAvailable';

const FAILURES: Record<string, Record<string, string>> = {
  fs: {
    OpenSdCardFileSystem: NO_CARD,
    OpenSaveDataFileSystem: 'error=fs.TargetNotFound',
    OpenReadOnlySaveDataFileSystem: 'error=fs.TargetNotFound',
    CreateSaveDataFileSystem: 'error=fs.NotEnoughFreeSpace',
    CreateFile: CARD_FULL,
    CreateDirectory: CARD_FULL,
    Write: CARD_FULL,
    SetSize: CARD_FULL,
    Commit: 'error=fs.NotEnoughFreeSpace',
    OpenFile: NOT_FOUND,
    OpenDirectory: NOT_FOUND,
    GetEntryType: NOT_FOUND,
    GetFileTimeStampRaw: NOT_FOUND,
    DeleteFile: LOCKED,
    DeleteDirectory: 'error=fs.DirectoryNotEmpty',
    DeleteDirectoryRecursively: LOCKED,
    CleanDirectoryRecursively: LOCKED,
    RenameFile: 'error=fs.PathAlreadyExists',
    RenameDirectory: 'error=fs.PathAlreadyExists',
    Read: NO_CARD,
    Flush: NO_CARD,
    GetFreeSpaceSize: NO_CARD,
  },
  sockets: {
    Socket: 'errno=ENOBUFS',
    Bind: 'errno=EADDRINUSE',
    Connect: 'errno=ECONNREFUSED',
    Accept: 'errno=ECONNABORTED',
    GetPeerName: 'errno=ENOTCONN',
    Shutdown: 'errno=ENOTCONN',
    Recv: RESET,
    RecvFrom: RESET,
    Read: RESET,
    Send: 'errno=EPIPE',
    Write: 'errno=EPIPE',
    SendTo: 'errno=ENETUNREACH',
  },
  ssl: {
    CreateContext: 'error=ssl.TooManyObjects',
    CreateConnection: 'error=ssl.TooManyObjects',
    DoHandshake: 'error=ssl.VerificationFailed',
    DoHandshakeGetServerCert: 'error=ssl.VerificationFailed',
    Read: SSL_RESET,
    Peek: SSL_RESET,
    Write: SSL_RESET,
  },
  nifm: { GetCurrentIpAddress: 'error=nifm.NoConnection', GetInternetConnectionStatus: 'error=nifm.NoConnection' },
  ldn: { Scan: NO_RADIO, CreateNetwork: NO_RADIO, Connect: 'error=ldn.ConnectTimedOut' },
  audio: {
    OpenAudioOut: 'error=audio.OutOfSessions',
    OpenAudioIn: 'error=audio.OutOfSessions',
    OpenAudioRenderer: 'error=audio.OutOfSessions',
    AppendBuffer: 'error=audio.BufferCountReached',
    AppendBufferAuto: 'error=audio.BufferCountReached',
  },
  account: { GetProfile: 'error=account.UserNotExist' },
  am: {
    CreateLibraryApplet: 'error=am.AppletLaunchFailed',
    PopOutData: 'error=am.NoDataInChannel',
    CreateStorage: 'error=am.OutOfMemory',
  },
  spl: { LockAesEngine: 'error=spl.NoAvailableKeySlot' },
  sm: { GetServiceHandle: 'error=sm.OutOfSessions' },
};

/** What any call gets if its server has gone. */
export const LAST_RESORT = 'error=kernel.SessionClosed';

export function failureOf(sysmodule: string, command: string): string {
  return FAILURES[sysmodule]?.[command] ?? LAST_RESORT;
}

/** As fault rules. */
export function allFailures(): string[] {
  return Object.entries(FAILURES).flatMap(([name, commands]) =>
    Object.entries(commands).map(([command, action]) => `${name}.${command},${action}`),
  );
}
