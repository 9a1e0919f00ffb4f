// The numbers of the socket API, which are FreeBSD's unless noted.

export const SocketType = { Stream: 1, Datagram: 2, Raw: 3 } as const;
export const SocketTypeFlag = { CloseOnExec: 0x10000000, NonBlocking: 0x20000000 } as const;
export const Protocol = { Ip: 0, Tcp: 6, Udp: 17 } as const;
export const SOL_SOCKET = 0xffff;

export const MessageFlag = {
  OutOfBand: 0x1,
  Peek: 0x2,
  Truncated: 0x10,
  WaitAll: 0x40,
  DontWait: 0x80,
  WaitForOne: 0x80000,
} as const;

export const PollEvent = {
  In: 0x1,
  Priority: 0x2,
  Out: 0x4,
  Error: 0x8,
  HangUp: 0x10,
  Invalid: 0x20,
  ReadNormal: 0x40,
} as const;

export const Shutdown = { Read: 0, Write: 1, Both: 2 } as const;
export const Fcntl = { GetFlags: 3, SetFlags: 4 } as const;
/** Linux's value. */
export const O_NONBLOCK = 0x800;
export const EventFdFlag = { Semaphore: 0x1, NonBlocking: 0x4 } as const;

export const SOMAXCONN = 128;
