// What the page and the server say to each other. Server/Protocol.cs has the same types. Lengths are in voxels.

export interface Point {
  x: number;
  y: number;
  z: number;
}

export type Tool = "fill" | "carve" | "paint" | "smooth" | "flatten" | "grow" | "erode";
export type Phase = "hover" | "down" | "drag" | "up";
export type Settings = Record<string, string | number | boolean>;

export interface RayEvent {
  phase: Phase;
  origin: Point;
  direction: Point;
}

export interface Material {
  name: string;
  color: number;
}

export type Message =
  | ({ type: "brush" | "view" | "overlays" | "new" } & Settings)
  | { type: "pointer"; id: number; events: RayEvent[] }
  | ({ type: "material"; number: number } & Material)
  | { type: "sample"; name: string }
  | { type: "command"; name: "undo" | "redo" | "removeFloating" | "save" | "restore" | "discard" };

export interface DocumentState {
  id: string;
  name: string;
  dimensions: 2 | 3;
  voxelSize: number;
  chunkSize: number;
  bounds: Point[];
  materials: Material[];
  view: Settings;
  canUndo: boolean;
  canRedo: boolean;
  isModified: boolean;
  savesInPlace: boolean;
  recovery?: string;
  inputs: string[];
  samples: string[];
}

/** The arrays are in world units, relative to the origin. */
export interface MeshData {
  key: string;
  origin: Point;
  positions: Float32Array;
  normals: Float32Array;
  indices: Uint32Array;
  /** Four numbers each: a place, and 1 if it is solid. */
  samples: Float32Array;
  /** Six numbers each: a place, and the tip of its normal. */
  crossings: Float32Array;
  materials: Uint8Array;
}

export interface Frame<Mesh = MeshData> {
  state?: DocumentState;
  meshes: Mesh[];
  stencilOffset: number;
  remaining: number;
  acknowledged?: number;
  cursor?: Point;
  editMilliseconds?: number;
  notice?: string;
  error?: string;
}

type MeshHeader = Pick<MeshData, "key" | "origin"> & Record<"vertices" | "indices" | "samples" | "crossings", number>;

/** A frame is the length of a JSON header, the header, and its meshes' arrays, each padded to four bytes. */
export function decodeFrame(buffer: ArrayBuffer): Frame {
  let offset = 4;
  function take<T extends { byteLength: number }>(kind: new (buffer: ArrayBuffer, offset: number, length: number) => T, length: number): T {
    // A copy, so that one surviving chunk does not keep a whole frame in memory.
    const size = new kind(buffer, offset, length).byteLength;
    const array = new kind(buffer.slice(offset, offset + size), 0, length);
    offset += (size + 3) & ~3;
    return array;
  }

  const header: Frame<MeshHeader> = JSON.parse(new TextDecoder().decode(take(Uint8Array, new DataView(buffer).getUint32(0, true))));
  const meshes = header.meshes.map((mesh) => ({
    key: mesh.key,
    origin: mesh.origin,
    positions: take(Float32Array, 3 * mesh.vertices),
    normals: take(Float32Array, 3 * mesh.vertices),
    indices: take(Uint32Array, mesh.indices),
    samples: take(Float32Array, 4 * mesh.samples),
    crossings: take(Float32Array, 6 * mesh.crossings),
    materials: take(Uint8Array, mesh.vertices),
  }));
  return { ...header, meshes };
}
