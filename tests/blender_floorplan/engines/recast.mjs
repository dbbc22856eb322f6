// Builds a navigation mesh from the colliders of a .glb, and says which targets can be walked to from a start.
// Usage: node recast.mjs MODEL.glb < {"radius", "height", "step", "start": [x, y, z], "targets": {name: [[x, y, z]]}}
import { readFileSync } from "node:fs";
import { init, NavMeshQuery } from "recast-navigation";
import { generateSoloNavMesh } from "recast-navigation/generators";

const CELL_HEIGHT = 0.05;
const CELLS_PER_RADIUS = 4;
const ARRAYS = { 5121: Uint8Array, 5123: Uint16Array, 5125: Uint32Array, 5126: Float32Array };

function readGlb(path) {
  const bytes = readFileSync(path);
  const length = bytes.readUInt32LE(12);
  return { gltf: JSON.parse(bytes.subarray(20, 20 + length)), binary: bytes.subarray(28 + length) };
}

function values({ gltf, binary }, index) {
  const accessor = gltf.accessors[index];
  const view = gltf.bufferViews[accessor.bufferView];
  const start = binary.byteOffset + (view.byteOffset ?? 0);
  const buffer = binary.buffer.slice(start, start + view.byteLength);
  const count = accessor.count * (accessor.type === "VEC3" ? 3 : 1);
  return new ARRAYS[accessor.componentType](buffer, accessor.byteOffset ?? 0, count);
}

const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

function toParent({ translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1] }, point) {
  const scaled = point.map((value, axis) => value * scale[axis]);
  const once = cross(rotation, scaled);
  const twice = cross(rotation, once);
  return scaled.map((value, axis) => value + 2 * (rotation[3] * once[axis] + twice[axis]) + translation[axis]);
}

// What hangs from a hinge moves, so a game leaves it out of its navigation mesh.
function staticColliders(file) {
  const positions = [];
  const indices = [];
  const visit = (index, toWorld) => {
    const node = file.gltf.nodes[index];
    if (node.extras?.floorplan_part === "hinge") return;
    const place = (point) => toWorld(toParent(node, point));
    for (const primitive of node.name.endsWith("-convcolonly") ? file.gltf.meshes[node.mesh].primitives : []) {
      const first = positions.length / 3;
      const points = values(file, primitive.attributes.POSITION);
      for (let at = 0; at < points.length; at += 3) positions.push(...place([...points.subarray(at, at + 3)]));
      for (const corner of values(file, primitive.indices)) indices.push(first + corner);
    }
    for (const child of node.children ?? []) visit(child, place);
  };
  for (const top of file.gltf.scenes[0].nodes) visit(top, (point) => point);
  return [positions, indices];
}

const { radius, height, step, start, targets } = JSON.parse(readFileSync(0, "utf8"));
await init();
const { success, navMesh, error } = generateSoloNavMesh(...staticColliders(readGlb(process.argv[2])), {
  cs: radius / CELLS_PER_RADIUS,
  ch: CELL_HEIGHT,
  walkableRadius: CELLS_PER_RADIUS,
  walkableHeight: Math.ceil(height / CELL_HEIGHT),
  walkableClimb: Math.floor(step / CELL_HEIGHT + 1e-9),
  walkableSlopeAngle: 45,
});
if (!success) throw new Error(error);

const query = new NavMeshQuery(navMesh, { maxNodes: 65535 });
const vector = ([x, y, z]) => ({ x, y, z });
const halfExtents = { x: 0.1, y: 0.4, z: 0.1 };

// Detour answers with a path to the nearest place when it cannot get there, so the path's end is what counts.
function isReached(target) {
  const { path } = query.computePath(vector(start), vector(target), {
    halfExtents,
    maxPathPolys: 4096,
    maxStraightPathPoints: 4096,
  });
  const end = path.at(-1);
  return Boolean(end) && Math.hypot(end.x - target[0], end.z - target[2]) < 0.1 && Math.abs(end.y - target[1]) < 0.4;
}

console.log(JSON.stringify(Object.keys(targets).filter((name) => targets[name].some(isReached))));
