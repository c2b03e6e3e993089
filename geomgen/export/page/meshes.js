// The scene's packed arrays as three.js objects.
"use strict";

async function unpacked(text, Type) {
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Type(await new Response(stream).arrayBuffer());
}

/** Vertex numbers, which are stored as steps from the one before. */
async function numbers(text) {
  const values = await unpacked(text, Int32Array);
  for (let i = 1; i < values.length; i++) values[i] += values[i - 1];
  return values;
}

function pointsAt(vertices, indices) {
  const points = new Float32Array(3 * indices.length);
  for (let i = 0; i < points.length; i++) points[i] = vertices[3 * indices[(i / 3) | 0] + (i % 3)];
  return new THREE.BufferGeometry().setAttribute("position", new THREE.BufferAttribute(points, 3));
}

/** Triangles that are shaded smoothly, except across creases. */
function surfaceOf(vertices, corners) {
  const geometry = pointsAt(vertices, corners);
  geometry.computeVertexNormals();
  const flat = geometry.attributes.normal.array;
  const smooth = new Float32Array(flat.length);
  const around = Array.from({ length: vertices.length / 3 }, () => []);
  corners.forEach((vertex, corner) => around[vertex].push(3 * corner));
  for (const group of around) {
    for (const a of group) {
      for (const b of group.length > 200 ? [a] : group) {
        if (flat[a] * flat[b] + flat[a + 1] * flat[b + 1] + flat[a + 2] * flat[b + 2] > 0.92) {
          for (let k = 0; k < 3; k++) smooth[a + k] += flat[b + k];
        }
      }
    }
  }
  geometry.setAttribute("normal", new THREE.BufferAttribute(smooth, 3)).normalizeNormals();
  geometry.computeBoundingBox();
  return geometry;
}

/** One part: a group for each of its instances, and the cap that closes it where the section plane cuts. */
class Part {
  static async of(data, order, plane) {
    const vertices = await unpacked(data.vertices, Float32Array);
    const tracks = await Promise.all(data.tracks.map((track) => unpacked(track, Float32Array)));
    const surface = surfaceOf(vertices, await numbers(data.triangles));
    return new Part(data, order, plane, surface, pointsAt(vertices, await numbers(data.creases)), tracks);
  }

  constructor(data, order, plane, surface, creases, tracks) {
    Object.assign(this, { name: data.name, surface, tracks, color: new THREE.Color(...data.color), shown: data.shown });
    const clippingPlanes = [plane];
    const skin = new THREE.MeshPhongMaterial({
      color: this.color, specular: 0x222222, shininess: 40, clippingPlanes,
      polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1,
    });
    const pencil = new THREE.LineBasicMaterial({ color: this.color.clone().multiplyScalar(0.35), clippingPlanes });
    // A pixel of the plane is inside the part if an odd number of its faces lie behind it.
    const counter = new THREE.MeshBasicMaterial({
      side: THREE.DoubleSide, colorWrite: false, depthWrite: false, depthTest: false, clippingPlanes,
      stencilWrite: true, stencilZPass: THREE.InvertStencilOp,
    });
    this.cap = new THREE.Mesh(new THREE.PlaneGeometry(), new THREE.MeshBasicMaterial({
      color: this.color.clone().multiplyScalar(0.78), side: THREE.DoubleSide,
      stencilWrite: true, stencilFunc: THREE.NotEqualStencilFunc, stencilRef: 0,
      stencilFail: THREE.ZeroStencilOp, stencilZFail: THREE.ZeroStencilOp, stencilZPass: THREE.ZeroStencilOp,
    }));
    this.cap.renderOrder = 2 * order + 2;
    this.counter = counter;
    this.instances = (tracks.length ? tracks : [null]).map(() => {
      const counting = Object.assign(new THREE.Mesh(surface, counter), { renderOrder: 2 * order + 1 });
      return new THREE.Group().add(new THREE.Mesh(surface, skin), new THREE.LineSegments(creases, pencil), counting);
    });
    this.group = new THREE.Group().add(this.cap, ...this.instances);
  }

  /** At a share of the way from one frame to the next; or, with no frame, once in its own frame. */
  place(frame, share) {
    this.instances.forEach((instance, number) => {
      instance.visible = frame !== null || number === 0;
      const track = frame === null ? [0, 0, 0, 0, 0, 0, 1] : this.tracks[number];
      const [from, to] = [frame, frame + 1].map((own) => Math.min(7 * own, track.length - 7));
      instance.position.fromArray(track, from).lerp(new THREE.Vector3().fromArray(track, to), share);
      instance.quaternion.fromArray(track, from + 3).slerp(new THREE.Quaternion().fromArray(track, to + 3), share);
      instance.updateMatrix();
    });
  }

  /** Some of its vertices, where they now stand. */
  points() {
    const all = this.surface.attributes.position;
    const stride = Math.ceil((all.count * this.instances.length) / 20000) | 1;
    return this.instances.filter((instance) => instance.visible).flatMap((instance) =>
      Array.from({ length: Math.ceil(all.count / stride) }, (_, i) =>
        new THREE.Vector3().fromBufferAttribute(all, i * stride).applyMatrix4(instance.matrix)));
  }
}
