import * as THREE from "three";
import { discard, geometryOf, place } from "./chunks";
import type { DocumentState, MeshData, Point } from "./protocol";

/** The translucent shape under the pointer. The server meshes it, so it is what a click will cover. */
export class Stencil {
  readonly root = new THREE.Group();
  private readonly centred = new THREE.Group();
  private readonly shown = new THREE.MeshLambertMaterial({
    transparent: true,
    opacity: 0.42,
    depthWrite: false,
    polygonOffset: true,
    polygonOffsetFactor: -2,
  });
  /** The part inside the terrain shows faintly through it. */
  private readonly buried = new THREE.MeshBasicMaterial({
    transparent: true,
    opacity: 0.13,
    depthWrite: false,
    depthFunc: THREE.GreaterDepth,
  });

  constructor() {
    this.root.add(this.centred).visible = false;
  }

  setShape(meshes: MeshData[], { voxelSize, dimensions }: DocumentState): void {
    for (const part of [...this.centred.children]) discard(part);
    for (const data of meshes) {
      const geometry = geometryOf(data.positions, data.indices, data.normals);
      this.centred.add(place(data, voxelSize, new THREE.Mesh(geometry, this.shown), new THREE.Mesh(geometry, this.buried)));
    }
    this.centred.position.set(0, 0, dimensions === 3 ? 0 : 0.05);
  }

  setColor(color: number): void {
    this.shown.color.set(color);
    this.shown.emissive.set(color).multiplyScalar(0.35);
    this.buried.color.set(color);
  }

  moveTo(point: Point | undefined): void {
    this.root.visible = point !== undefined;
    if (point) this.root.position.copy(point);
  }
}
