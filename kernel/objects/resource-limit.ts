import { KernelResult } from '#horizon/results/kernel';
import { KernelObject } from './object';

export const Resource = { Memory: 0, Threads: 1, Events: 2, TransferMemories: 3, Sessions: 4 } as const;
export const RESOURCE_COUNT = 5;

interface Account {
  /** A guest may set, and read back, one that no number holds. */
  limit: bigint;
  current: number;
  peak: number;
}

export class ResourceLimit extends KernelObject {
  readonly description = 'a resource limit';
  private readonly accounts: Account[];

  /** In the order of Resource. */
  constructor(limits: readonly number[] = []) {
    super();
    this.accounts = Array.from({ length: RESOURCE_COUNT }, (_, at) => ({
      limit: BigInt(limits[at] ?? 0),
      current: 0,
      peak: 0,
    }));
  }

  accountOf(resource: number): Readonly<Account> {
    return this.account(resource);
  }

  limitOf(resource: number): number {
    return Number(this.account(resource).limit);
  }

  freeOf(resource: number): number {
    return this.limitOf(resource) - this.account(resource).current;
  }

  setLimit(resource: number, limit: bigint): void {
    const account = this.account(resource);
    if (limit < account.current) throw KernelResult.InvalidState;
    account.limit = limit;
    account.peak = account.current;
  }

  /** Counts what `create` makes, unless it fails. */
  reserveFor<T>(resource: number, amount: number, create: () => T): T {
    if (amount > this.freeOf(resource)) throw KernelResult.LimitReached;
    const created = create();
    const account = this.account(resource);
    account.current += amount;
    account.peak = Math.max(account.peak, account.current);
    return created;
  }

  release(resource: number, amount = 1): void {
    this.account(resource).current -= amount;
  }

  private account(resource: number): Account {
    const account = this.accounts[resource];
    if (!account) throw KernelResult.InvalidEnumValue;
    return account;
  }
}
