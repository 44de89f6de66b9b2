import * as THREE from "three";
import { GroundLook } from "./ground";
import type { DocumentState, MeshData, Settings } from "./protocol";

type Drawn = THREE.Mesh | THREE.Points | THREE.LineSegments;

export function geometryOf(positions: Float32Array, indices?: Uint32Array, normals?: Float32Array): THREE.BufferGeometry {
  const geometry = new THREE.BufferGeometry().setAttribute("position", new THREE.BufferAttribute(positions, 3));
  if (normals) geometry.setAttribute("normal", new THREE.BufferAttribute(normals, 3));
  return indices ? geometry.setIndex(new THREE.BufferAttribute(indices, 1)) : geometry;
}

/** Puts the parts of one mesh at its origin, scaled from world units to voxels. */
export function place(data: MeshData, voxelSize: number, ...parts: Drawn[]): THREE.Group {
  const group = new THREE.Group().add(...parts);
  group.position.copy(data.origin);
  group.scale.setScalar(1 / voxelSize);
  return group;
}

export function discard(group: THREE.Object3D): void {
  for (const part of group.removeFromParent().children) (part as Drawn).geometry.dispose();
}

/** The terrain's meshes and their overlays. */
export class Chunks {
  readonly root = new THREE.Group();
  private readonly shown = new Map<string, { data: MeshData; group: THREE.Group; box: THREE.Box3 }>();
  readonly look = new GroundLook();
  private readonly wire = new THREE.MeshBasicMaterial({
    wireframe: true,
    color: 0x10131a,
    transparent: true,
    opacity: 0.45,
    clippingPlanes: [this.look.slice],
  });
  private readonly border = new THREE.LineBasicMaterial({ color: 0x6fd3ff, transparent: true, opacity: 0.55 });
  private readonly dot = new THREE.PointsMaterial({ size: 3, sizeAttenuation: false, vertexColors: true });
  private readonly crossing = new THREE.PointsMaterial({ size: 4, sizeAttenuation: false, color: 0xffe14d });
  private readonly normal = new THREE.LineBasicMaterial({ color: 0xff5ec4 });
  private readonly colors = new Float32Array(3 * 256);
  private state?: DocumentState;

  get count(): number {
    return this.shown.size;
  }

  get triangles(): number {
    return [...this.shown.values()].reduce((sum, chunk) => sum + chunk.data.indices.length / 3, 0);
  }

  get extent(): THREE.Box3 {
    return [...this.shown.values()].reduce((sum, chunk) => sum.union(chunk.box), new THREE.Box3());
  }

  /** Some vertices of each chunk, in voxels. */
  get landmarks(): THREE.Vector3[] {
    const count = Math.ceil(20_000 / this.shown.size);
    return [...this.shown.values()].flatMap(({ data: { positions }, group }) =>
      Array.from({ length: count }, (_, i) =>
        group.localToWorld(new THREE.Vector3().fromArray(positions, 3 * Math.floor((i * positions.length) / (3 * count)))),
      ),
    );
  }

  setState(state: DocumentState): void {
    const [before, palette] = [this.state, (of?: DocumentState) => of?.materials.map((material) => material.color).join()];
    this.state = state;
    for (const key of before?.id === state.id ? [] : [...this.shown.keys()]) this.remove(key);
    if (palette(before) === palette(state)) return;

    for (const [index, material] of state.materials.entries()) new THREE.Color(material.color).toArray(this.colors, 3 * (index + 1));
    for (const { data } of [...this.shown.values()]) this.replace(data);
  }

  setOverlays(overlays: Settings): void {
    this.wire.visible = overlays.wireframe === true;
    this.border.visible = overlays.borders === true;
    this.look.showContours(overlays.contours === true);
  }

  /** How far along a ray the nearest ground that can be seen is. */
  findGround(caster: THREE.Raycaster): number | undefined {
    const near = [...this.shown.values()].filter(({ box }) => caster.ray.intersectsBox(box));
    const hits = caster.intersectObjects(near.flatMap(({ group }) => group.children.slice(0, 1)));
    return hits.find(({ point }) => this.look.slice.distanceToPoint(point) >= 0)?.distance;
  }

  replace(data: MeshData): void {
    this.remove(data.key);
    if (data.indices.length === 0 || !this.state) return;

    const geometry = geometryOf(data.positions, data.indices, data.normals).setAttribute("color", this.paint(data));
    const mesh = Object.assign(new THREE.Mesh(geometry, this.look.surface), { castShadow: true, receiveShadow: true });
    const group = place(
      data,
      this.state.voxelSize,
      mesh,
      new THREE.Mesh(geometry, this.wire),
      this.outline(this.state, Number(data.key.split("@")[1] ?? 0)),
      ...this.markers(data),
    );
    this.root.add(group);
    group.updateMatrixWorld();
    this.shown.set(data.key, { data, group, box: new THREE.Box3().setFromObject(mesh) });
  }

  private remove(key: string): void {
    const old = this.shown.get(key);
    if (old) discard(old.group);
    this.shown.delete(key);
  }

  private paint({ materials, occlusion }: MeshData): THREE.BufferAttribute {
    const colors = new Float32Array(3 * materials.length);
    const palette = this.colors;
    for (let vertex = 0; vertex < materials.length; vertex++) {
      const entry = 3 * (materials[vertex] ?? 0);
      const open = 1 - (occlusion[vertex] ?? 0) / 255;
      for (let channel = 0; channel < 3; channel++) colors[3 * vertex + channel] = (palette[entry + channel] ?? 0) * open * open;
    }
    return new THREE.BufferAttribute(colors, 3);
  }

  /** A chunk reaches from the centre of its first voxel to the centre of the next chunk's. */
  private outline({ chunkSize, voxelSize, dimensions }: DocumentState, level: number): Drawn {
    const corners = Float32Array.from({ length: 24 }, (_, i) =>
      i % 3 >= dimensions ? 0 : (0.5 + (((i / 3) >> (i % 3)) & 1) * (chunkSize << level)) * voxelSize,
    );
    return new THREE.LineSegments(
      geometryOf(corners, Uint32Array.of(0, 1, 2, 3, 4, 5, 6, 7, 0, 2, 1, 3, 4, 6, 5, 7, 0, 4, 1, 5, 2, 6, 3, 7)),
      this.border,
    );
  }

  /** Solid samples are dark and empty ones light. In 3D the surface hides the solid ones. */
  private markers({ samples, crossings }: MeshData): Drawn[] {
    const parts: Drawn[] = [];
    if (samples.length > 0) {
      const places = samples.filter((_, i) => i % 4 < 3);
      const shades = places.map((_, i) => (samples[4 * ((i / 3) | 0) + 3] ? 0.01 : 0.8));
      parts.push(new THREE.Points(geometryOf(places).setAttribute("color", new THREE.BufferAttribute(shades, 3)), this.dot));
    }
    if (crossings.length > 0) {
      parts.push(new THREE.Points(geometryOf(crossings.filter((_, i) => i % 6 < 3)), this.crossing));
      parts.push(new THREE.LineSegments(geometryOf(crossings), this.normal));
    }
    return parts;
  }
}
