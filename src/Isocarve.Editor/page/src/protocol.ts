// What the page and the server say to each other. Server/Protocol.cs has the same types. Lengths are in voxels.

export interface Point {
  x: number;
  y: number;
  z: number;
}

export type Tool =
  | ("fill" | "carve" | "paint")
  | ("smooth" | "flatten" | "grow" | "erode" | "roughen" | "coat")
  | ("ramp" | "build" | "cut" | "select" | "paste" | "pick");
export type CommandName =
  ("undo" | "redo" | "removeFloating" | "save" | "restore" | "discard") | ("copy" | "cut" | "delete" | "turn" | "mirror" | "keepStamp");
export type Phase = "hover" | "down" | "drag" | "up" | "cancel";
export type Settings = Record<string, string | number | boolean>;

export interface RayEvent {
  phase: Phase;
  origin: Point;
  direction: Point;
}

/** A selection or a figure: a box, or a line's start and travel. A cylinder runs along `axis`. */
export interface Region {
  from: Point;
  size: Point;
  axis: number;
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
  | ({ type: "region" } & Region)
  | { type: "camera"; position: Point; target: Point }
  | { type: "stamp"; name: string; forget: boolean }
  | { type: "command"; name: CommandName };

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
  replacesFile: boolean;
  canPaste: boolean;
  stamps: string[];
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
  /** From 0 in the open to 255, or none. */
  occlusion: Uint8Array;
}

export interface Frame<Mesh = MeshData> {
  state?: DocumentState;
  meshes: Mesh[];
  remaining: number;
  acknowledged?: number;
  cursor?: Point;
  region?: Region;
  picked?: number;
  editMilliseconds?: number;
  notice?: string;
  error?: string;
}

type MeshHeader = Pick<MeshData, "key" | "origin"> & Record<"vertices" | "indices" | "samples" | "crossings" | "occlusion", number>;

/** A frame is the length of a JSON header, the header, and its meshes' arrays, each padded to four bytes. */
export function decodeFrame(buffer: ArrayBuffer): Frame {
  const padded = (bytes: number) => (bytes + 3) & ~3;
  const length = new DataView(buffer).getUint32(0, true);
  const header: Frame<MeshHeader> = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)));
  let end = 4 + padded(length);
  const meshes = header.meshes.map(({ key, origin, vertices, indices, samples, crossings, occlusion }) => {
    const start = end;
    end += 4 * (6 * vertices + indices + 4 * samples + 6 * crossings) + padded(vertices) + padded(occlusion);

    // A copy for each mesh, so that one surviving chunk does not keep a whole frame in memory.
    const own = header.meshes.length === 1 ? buffer : buffer.slice(start, end);
    let offset = own === buffer ? start : 0;
    function take<T extends { byteLength: number }>(
      kind: new (buffer: ArrayBuffer, offset: number, length: number) => T,
      count: number,
    ): T {
      const array = new kind(own, offset, count);
      offset += padded(array.byteLength);
      return array;
    }

    return {
      key,
      origin,
      positions: take(Float32Array, 3 * vertices),
      normals: take(Float32Array, 3 * vertices),
      indices: take(Uint32Array, indices),
      samples: take(Float32Array, 4 * samples),
      crossings: take(Float32Array, 6 * crossings),
      materials: take(Uint8Array, vertices),
      occlusion: take(Uint8Array, occlusion),
    };
  });
  return { ...header, meshes };
}
