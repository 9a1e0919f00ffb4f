export type Release = () => void;

/** A semaphore that serves in order, so that one who needs every slot is not overtaken for ever. */
export class Slots {
  private free: number;
  private readonly waiting: { count: number; admit: () => void }[] = [];

  constructor(size: number) {
    this.free = size;
  }

  async take(count = 1): Promise<Release> {
    await new Promise<void>((admit) => {
      this.waiting.push({ count, admit });
      this.serve();
    });
    return () => {
      this.free += count;
      this.serve();
    };
  }

  private serve(): void {
    for (let first; (first = this.waiting[0]) && first.count <= this.free; first.admit()) {
      this.waiting.shift();
      this.free -= first.count;
    }
  }
}
