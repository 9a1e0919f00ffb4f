// V8 doubles a heap's young generation whenever enough has survived in it, however long that took. On a warm console
// each process would so creep up by 30 MB over some hundreds of runs. A limit on Node's command line would slow its start.
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

const ENOUGH = 4 << 20;

let isHeld = false;

/** Call between runs. V8 may also shrink the young generation, which is then free to grow back. */
export function limitYoungHeap(): void {
  const size = getHeapSpaceStatistics().find(({ space_name: name }) => name === 'new_space')?.space_size ?? 0;
  if (isHeld === size > ENOUGH) return;
  isHeld = !isHeld;
  setFlagsFromString(`--semi-space-growth-factor=${isHeld ? 1 : 2}`);
}
