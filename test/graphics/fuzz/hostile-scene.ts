// A scene whose addresses are wrong in every way that a guest's can be.
import { readdirSync } from 'node:fs';
import { address, BASE, END } from '../rig';
import { Scene } from '../scene';
import type { Dice } from './dice';

const ARENA_SIZE = 0x20000;
const SPARSE = BASE - 0x10_0000;
const ALIAS = BASE + 2 ** 32;

export const SHADERS = readdirSync(new URL('../shaders', import.meta.url)).filter((name) => !name.endsWith('.dksh'));

export class HostileScene extends Scene {
  /** Small, so that images and buffers often overlap. */
  readonly arena: number;
  private isAliased = false;

  constructor(readonly dice: Dice) {
    super();
    this.arena = this.allocate(dice.bytes(ARENA_SIZE));
    this.gpu.map({ space: 1, address: SPARSE, size: BASE - SPARSE, memory: 0, offset: 0 });
  }

  place(): number {
    const { dice, arena } = this;
    if (dice.oneIn(8)) return dice.pick([END, BASE, SPARSE, ALIAS + 0x1000, 2 ** 40]) - dice.pick([0, 1, 4, 0x200]);
    return arena + dice.pick([0, 0x1000, 0x200 * dice.below(64), 0x200 * dice.below(256), dice.below(ARENA_SIZE)]);
  }

  /** As the two words of a method. */
  somewhere(): number[] {
    return address(this.place());
  }

  /** Maps the arena a second time, or takes that away. */
  toggleAlias(): void {
    const mapping = { space: 1, address: ALIAS, size: ARENA_SIZE, memory: 1, offset: this.arena - BASE };
    if ((this.isAliased = !this.isAliased)) this.gpu.map(mapping);
    else this.gpu.unmap(mapping);
  }
}
