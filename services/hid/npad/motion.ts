import { SECOND } from '#horizon/time';
import type { MotionChange, Vector } from '#proto/input';

export interface Pose {
  acceleration: Vector;
  angularVelocity: Vector;
  /** The turns made about each of the controller's own axes. */
  angle: Vector;
  /** Where those axes point. */
  direction: Vector[];
}

const ZERO: Vector = { x: 0, y: 0, z: 0 };
const AXES: Vector[] = [
  { x: 1, y: 0, z: 0 },
  { x: 0, y: 1, z: 0 },
  { x: 0, y: 0, z: 1 },
];
const LYING_FLAT: Pose = { acceleration: { x: 0, y: 0, z: -1 }, angularVelocity: ZERO, angle: ZERO, direction: AXES };

function weightedSum(vectors: Vector[], weights: number[]): Vector {
  const sum = (axis: keyof Vector): number =>
    vectors.reduce((total, vector, index) => total + vector[axis] * (weights[index] ?? 0), 0);
  return { x: sum('x'), y: sum('y'), z: sum('z') };
}

/** Rodrigues' formula, for a unit axis. */
function rotate(v: Vector, axis: Vector, radians: number): Vector {
  const cross = { x: axis.y * v.z - axis.z * v.y, y: axis.z * v.x - axis.x * v.z, z: axis.x * v.y - axis.y * v.x };
  const dot = axis.x * v.x + axis.y * v.y + axis.z * v.z;
  return weightedSum([v, cross, axis], [Math.cos(radians), Math.sin(radians), dot * (1 - Math.cos(radians))]);
}

/** A controller turns at a steady rate between changes, so its pose at any time follows without sampling. */
export class Motion {
  private pose = LYING_FLAT;
  private since = 0;

  get isAtRest(): boolean {
    const { x, y, z } = this.pose.angularVelocity;
    return Math.hypot(x, y, z) === 0;
  }

  change(change: MotionChange, now: number): void {
    const { acceleration = this.pose.acceleration, angularVelocity = this.pose.angularVelocity } = change;
    this.pose = { ...this.at(now), acceleration, angularVelocity };
    this.since = now;
  }

  at(time: number): Pose {
    if (this.isAtRest) return this.pose;
    const { angularVelocity, angle, direction } = this.pose;
    const seconds = Math.max(0, time - this.since) / SECOND;
    const speed = Math.hypot(angularVelocity.x, angularVelocity.y, angularVelocity.z);
    const axis = weightedSum(
      direction,
      [angularVelocity.x, angularVelocity.y, angularVelocity.z].map((part) => part / speed),
    );
    return {
      ...this.pose,
      angle: weightedSum([angle, angularVelocity], [1, seconds]),
      direction: direction.map((ownAxis) => rotate(ownAxis, axis, 2 * Math.PI * speed * seconds)),
    };
  }
}
