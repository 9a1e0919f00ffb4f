import { useLayoutEffect, useState } from 'preact/hooks';

/** A value that components anywhere can follow. */
export class Store<T> {
  private readonly listeners = new Set<(value: T) => void>();

  constructor(public value: T) {}

  set(value: T): void {
    this.value = value;
    for (const listener of this.listeners) listener(value);
  }

  use(): T {
    const [, setValue] = useState(this.value);
    useLayoutEffect(() => {
      this.listeners.add(setValue);
      return () => void this.listeners.delete(setValue);
    }, []);
    return this.value;
  }
}
