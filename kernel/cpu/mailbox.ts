// The layout of mesh/native/mailbox.h. Fields are indices of doubles.

export const Field = {
  OrderCount: 1,
  Action: 2,
  Space: 3,
  Context: 4,
  NowNs: 5,
  Budget: 6,
  Stop: 7,
  Detail: 8,
  Executed: 9,
  FaultAddress: 10,
  Orders: 16,
} as const;

export const OrderKind = {
  Map: 0,
  Unmap: 1,
  Invalidate: 2,
  Destroy: 3,
  SetBreakpoint: 4,
  ClearBreakpoint: 5,
  Watch: 6,
  Unwatch: 7,
} as const;

/** The states of the doorbell. */
export const Turn = { Kernels: 0, Cpus: 1 } as const;

export const Action = { None: 0, Run: 1, Step: 2 } as const;

/** Why a thread stopped running. */
export const Stop = {
  BudgetSpent: 0,
  Svc: 1,
  ReadFault: 2,
  WriteFault: 3,
  ExecuteFault: 4,
  Undefined: 5,
  /** A BRK instruction of the guest's own. */
  Brk: 6,
  Breakpoint: 7,
  Watchpoint: 8,
  /** A single step is done, and its slice goes on. */
  Stepped: 9,
  Error: 10,
} as const;

export const ORDER_LENGTH = 6;
export const MAX_ORDERS = 256;
export const CONTEXT_SIZE = 0x330;
export const MAX_CONTEXTS = 1024;
export const CONTEXTS_OFFSET = 8 * (Field.Orders + MAX_ORDERS * ORDER_LENGTH);
export const MAILBOX_SIZE = CONTEXTS_OFFSET + MAX_CONTEXTS * CONTEXT_SIZE;
