// Where the camera stands. It circles the subject, and all of the subject stays between its near and far ends.

import type { Axis } from "../table.js";
import { Euler, Quaternion, Vector3 } from "../vendor/three.js";
import type { Bounds, Triple } from "../worker/drawing.js";

/** Half the angle of view, without zoom. */
const HALF_VIEW = Math.PI / 12;
const MARGIN = 1.04;
/** From above and the right, so that a flat subject is not seen from its edge. */
const [YAW, PITCH] = [0.5, 0.35];

/** What the user has done to the picture. It has no say in a download. */
export class Pose {
  yaw = 0;
  pitch = 0;
  zoom = 1;
  /** To the right and upwards, in radii of the subject. */
  shift: [number, number] = [0, 0];
  up?: Axis;
}

/** An axis, and an angle about it. */
export type Rotation = [...Triple, number];

export interface Subject extends Bounds {
  up: Axis;
  /** How the author's own camera is turned. */
  facing?: Rotation;
}

export interface Camera {
  position: Triple;
  rotation: Rotation;
  fieldOfView: number;
  near: number;
  far: number;
}

const UPRIGHT: Record<Axis, Rotation> = { x: [0, 0, 1, -Math.PI / 2], y: [0, 0, 1, 0], z: [1, 0, 0, Math.PI / 2] };

export function asQuaternion([x, y, z, angle]: Rotation): Quaternion {
  return new Quaternion().setFromAxisAngle(new Vector3(x, y, z).normalize(), angle);
}

export function cameraFor({ centre, radius, up, facing }: Subject, pose: Pose): Camera {
  const own = pose.up ? undefined : facing;
  const [yaw, pitch] = own ? [pose.yaw, pose.pitch] : [pose.yaw + YAW, pose.pitch + PITCH];
  const turn = asQuaternion(own ?? UPRIGHT[pose.up ?? up]);
  turn.multiply(new Quaternion().setFromEuler(new Euler(-pitch, yaw, 0, "YXZ")));
  const distance = (MARGIN * radius) / Math.sin(HALF_VIEW);
  const offset = new Vector3(-pose.shift[0] * radius, -pose.shift[1] * radius, distance).applyQuaternion(turn);
  const sine = Math.hypot(turn.x, turn.y, turn.z);
  return {
    position: offset.add(new Vector3(...centre)).toArray(),
    rotation: sine > 0 ? [turn.x / sine, turn.y / sine, turn.z / sine, 2 * Math.atan2(sine, turn.w)] : UPRIGHT.y,
    fieldOfView: 2 * Math.atan(Math.tan(HALF_VIEW) / pose.zoom),
    near: distance - 2 * radius,
    far: distance + 2 * radius,
  };
}
