// Measures the triangles, lines and points that X_ITE has built. It is for x_ite.mjs to run in its page.

/**
 * @typedef {{ x: number, y: number, z: number }} Vector
 * @typedef {ArrayLike<number> & { copy(): Matrix, multLeft(other: Matrix): Matrix, multVecMatrix(point: Vector): Vector, determinant(): number }} Matrix
 * @typedef {{ getValue(): ArrayLike<number> }} Numbers
 * @typedef {{
 *   getMatrix?(): Matrix,
 *   getGeometryType(): number,
 *   getVertices(): Numbers,
 *   getColors(): Numbers,
 *   getMultiTexCoords(): Numbers[],
 * }} Built
 * @typedef {{
 *   getNodeTypeName(): string,
 *   getValue(): Built,
 *   visible?: boolean,
 *   ccw?: boolean,
 *   whichChoice: number,
 *   children?: Node[],
 *   skeleton?: Node[],
 *   shape?: Node,
 *   geometry?: Node,
 *   appearance?: Node,
 *   textureTransform?: Node,
 *   coord?: Node,
 * }} Node
 */

/**
 * Each shape that is shown, in the order of the file, but for the kinds that deltapack leaves out.
 * The means of the fronts, colours and texture coordinates are weighted by area, or by length.
 * @param {Node[]} rootNodes
 * @param {{ Matrix4: new () => Matrix, Vector3: new (x: number, y: number, z: number) => Vector }} X3D
 */
export function measureShapes(rootNodes, X3D) {
  const GROUPS = /^(Anchor|Billboard|CAD.*|Collision|(Static|Pickable|)Group|HAnim.*|LOD|Switch|(Espdu|)Transform)$/;
  const CURVED = /^(Sphere|Cone|Cylinder)$/;
  const FLAT = /^((Indexed|)(Face|Line|Triangle(Strip|Fan|)|Quad)Set|PointSet|ElevationGrid|Extrusion|Box)$/;
  /** @type {object[]} */
  const shapes = [];

  /** @type {(node: Node, outer: Matrix) => void} */
  const visit = (node, outer) => {
    const type = node.getNodeTypeName();
    if (node.visible === false) return;
    if (type === "Shape" && node.geometry) return measure(node.geometry, outer, node.appearance?.textureTransform);
    if (!GROUPS.test(type)) return;
    // A billboard's matrix follows the viewer.
    const own = type === "Billboard" ? undefined : node.getValue().getMatrix?.();
    let children = [...(node.children ?? node.skeleton ?? [node.shape])];
    if (type === "LOD") children = children.slice(0, 1);
    if (type === "Switch") children = [children[node.whichChoice]];
    for (const child of children) if (child) visit(child, own ? outer.copy().multLeft(own) : outer);
  };

  /** @type {(geometry: Node, matrix: Matrix, textureTransform?: Node) => void} */
  const measure = (geometry, matrix, textureTransform) => {
    const [type, built] = [geometry.getNodeTypeName(), geometry.getValue()];
    const isCurved = CURVED.test(type);
    if ((!isCurved && !FLAT.test(type)) || geometry.coord?.getNodeTypeName() === "GeoCoordinate") return;
    const vertices = built.getVertices().getValue();
    if (vertices.length === 0) return;
    const [min, max] = [Infinity, -Infinity].map((start) => [start, start, start]);
    const point = (/** @type {number} */ at) => {
      const { x, y, z } = matrix.multVecMatrix(new X3D.Vector3(vertices[4 * at], vertices[4 * at + 1], vertices[4 * at + 2]));
      [x, y, z].forEach((it, axis) => ([min[axis], max[axis]] = [Math.min(min[axis], it), Math.max(max[axis], it)]));
      return [x, y, z];
    };
    const corners = Math.min(built.getGeometryType() + 1, 3);
    const side = (geometry.ccw === false ? -1 : 1) * Math.sign(matrix.determinant());
    const colors = built.getColors().getValue();
    const uv = corners === 3 ? (built.getMultiTexCoords()[0]?.getValue() ?? []) : [];
    const sums = { size: 0, facing: [0, 0, 0], color: [0, 0, 0, 0], uv: [0, 0] };
    for (let first = 0; first < vertices.length / 4; first += corners) {
      const [a, ...others] = Array.from({ length: corners }, (_, at) => point(first + at));
      const [u, v] = others.map((other) => other.map((it, axis) => it - a[axis]));
      const across = v && [1, 2, 0].map((at) => (u[at] * v[(at + 1) % 3] - u[(at + 1) % 3] * v[at]) / 2);
      const size = u ? Math.hypot(...(across ?? u)) : 1;
      sums.size += size;
      across?.forEach((it, axis) => (sums.facing[axis] += side * it));
      for (let at = first; at < first + corners; at++) {
        sums.color.forEach((_, part) => (sums.color[part] += (colors[4 * at + part] * size) / corners));
        sums.uv.forEach((_, part) => (sums.uv[part] += (uv[4 * at + part] * size) / corners));
      }
    }
    const mean = (/** @type {number[]} */ sum) => (sum.some(Number.isNaN) ? undefined : sum.map((it) => it / (sums.size || 1)));
    const means = { facing: mean(sums.facing), color: mean(sums.color), uv: mean(sums.uv) };
    const columns = textureTransform?.getValue().getMatrix?.();
    if (columns) means.uv = means.uv?.map((_, part, [s, t]) => columns[part] * s + columns[4 + part] * t + columns[12 + part]);
    shapes.push({ isCurved, min, max, [["points", "length", "area"][corners - 1]]: sums.size, ...means });
  };

  for (const node of rootNodes) if (node) visit(node, new X3D.Matrix4());
  return shapes;
}
