// A drawing, which three.js puts on the page's one canvas.
//
// Colours are lit as they are, in sRGB, as X3D does it.

import * as three from "../vendor/three.js";
import type { Balls, Drawing, Shape, Sticks } from "../worker/drawing.js";
import type { Stage } from "./figure.js";
import { asQuaternion, type Camera } from "./turntable.js";

/** Beyond so many, balls and sticks are thinner than a pixel anyway, and become points and lines. */
const MAX_SOLIDS = 12_000;
/** Beyond so many, they have fewer sides. */
const MAX_ROUND = 2_000;

type Drawn = three.Mesh | three.LineSegments | three.Points;

let renderer: three.WebGLRenderer | undefined;

function start(): three.WebGLRenderer {
  try {
    // The picture is drawn only when it changes.
    const started = new three.WebGLRenderer({ alpha: true, antialias: true, preserveDrawingBuffer: true });
    started.outputColorSpace = three.LinearSRGBColorSpace;
    return started;
  } catch {
    throw new Error("this browser has no WebGL.");
  }
}

export function onCanvas(drawing: Drawing, box: HTMLElement, end: AbortSignal): Stage {
  const painter = (renderer ??= start());
  const { shapes, balls, sticks } = drawing;
  const objects = [...shapes.map(ofShape), ...(balls ? [ofBalls(balls)] : []), ...(sticks ? [ofSticks(sticks)] : [])];
  const [eye, lamp] = [new three.PerspectiveCamera(), new three.DirectionalLight(0xffffff, 0.62 * Math.PI)];
  lamp.position.set(-0.35, 0.6, 1);
  const scene = new three.Scene().add(eye.add(lamp, lamp.target), new three.AmbientLight(0xffffff, 0.42 * Math.PI));
  for (const object of objects) scene.add(Object.assign(object, { frustumCulled: false }));

  let [wanted, next]: [Camera?, Promise<void>?] = [];
  const paint = () => {
    next = undefined;
    if (!wanted || end.aborted) return;
    const { position, rotation, fieldOfView, near, far } = wanted;
    const [width, height] = [box.clientWidth, box.clientHeight].map((side) => Math.round(side * Math.min(devicePixelRatio, 2)));
    if (painter.domElement.width !== width || painter.domElement.height !== height) painter.setSize(width, height, false);
    Object.assign(eye, { fov: (fieldOfView * 180) / Math.PI, aspect: width / height, near, far }).updateProjectionMatrix();
    eye.position.fromArray(position);
    eye.quaternion.copy(asQuaternion(rotation));
    painter.render(scene, eye);
  };
  painter.domElement.addEventListener("webglcontextrestored", paint, { signal: end });
  end.addEventListener("abort", () => {
    painter.clear();
    painter.domElement.remove();
    for (const object of objects) dispose(object);
  });
  box.prepend(painter.domElement);
  return {
    subject: drawing,
    caption: drawing.caption,
    look(camera) {
      wanted = camera;
      return (next ??= new Promise(requestAnimationFrame).then(paint));
    },
  };
}

function dispose(object: Drawn): void {
  object.geometry.dispose();
  for (const material of [object.material].flat()) material.dispose();
  if (object instanceof three.InstancedMesh) object.dispose();
}

function ofShape({ kind, positions, colors, indices }: Shape): Drawn {
  const geometry = new three.BufferGeometry()
    .setAttribute("position", new three.BufferAttribute(positions, 3))
    .setAttribute("color", new three.BufferAttribute(colors, 3, true))
    .setIndex(indices ? new three.BufferAttribute(indices, 1) : null);
  const vertexColors = true;
  if (kind === "lines") return new three.LineSegments(geometry, new three.LineBasicMaterial({ vertexColors }));
  if (kind === "points") return new three.Points(geometry, new three.PointsMaterial({ vertexColors, size: 3, sizeAttenuation: false }));
  return new three.Mesh(geometry, new three.MeshLambertMaterial({ vertexColors, flatShading: true, side: three.DoubleSide }));
}

function copies(geometry: three.BufferGeometry, colors: Uint8Array, place: (copy: three.Object3D, at: number) => void): Drawn {
  const [mesh, copy] = [new three.InstancedMesh(geometry, new three.MeshLambertMaterial(), colors.length / 3), new three.Object3D()];
  mesh.instanceColor = new three.InstancedBufferAttribute(colors, 3, true);
  for (let at = 0; at < mesh.count; at++) {
    place(copy, at);
    copy.updateMatrix();
    mesh.setMatrixAt(at, copy.matrix);
  }
  return mesh;
}

function ofBalls({ centres, radii, colors }: Balls): Drawn {
  if (radii.length > MAX_SOLIDS) return ofShape({ kind: "points", positions: centres, colors });
  const ball = new three.IcosahedronGeometry(1, radii.length > MAX_ROUND ? 0 : 2);
  return copies(ball, colors, (copy, at) => {
    copy.position.fromArray(centres, 3 * at);
    copy.scale.setScalar(radii[at]);
  });
}

function ofSticks({ ends, radii, colors }: Sticks): Drawn {
  if (radii.length > MAX_SOLIDS) {
    const doubled = Uint8Array.from({ length: ends.length }, (_, at) => colors[3 * Math.floor(at / 6) + (at % 3)]);
    return ofShape({ kind: "lines", positions: ends, colors: doubled });
  }
  const stick = new three.CylinderGeometry(1, 1, 1, radii.length > MAX_ROUND ? 5 : 10, 1, true).translate(0, 0.5, 0);
  const [upwards, way] = [new three.Vector3(0, 1, 0), new three.Vector3()];
  return copies(stick, colors, (copy, at) => {
    way.fromArray(ends, 6 * at + 3).sub(copy.position.fromArray(ends, 6 * at));
    copy.scale.set(radii[at], way.length(), radii[at]);
    copy.quaternion.setFromUnitVectors(upwards, way.normalize());
  });
}
