import * as THREE from "three";

/** The height between two contours, in voxels. */
const CONTOUR_SPACING = 4;

/** A slice at this height cuts nothing. */
const NO_SLICE = 1e9;

/** How the terrain is drawn: its colours, its contours, and the slice that opens it. */
export class GroundLook {
  /** Hides what is above it. */
  readonly slice = new THREE.Plane(new THREE.Vector3(0, -1, 0), NO_SLICE);
  readonly surface = new THREE.MeshLambertMaterial({
    vertexColors: true,
    shadowSide: THREE.FrontSide,
    polygonOffset: true,
    polygonOffsetFactor: 1,
    polygonOffsetUnits: 1,
    clippingPlanes: [this.slice],
    clipShadows: true,
  });
  private readonly contours = { value: 0 };

  constructor() {
    this.surface.onBeforeCompile = (shader) => {
      shader.uniforms.contours = this.contours;
      shader.vertexShader = `varying float height;\n${shader.vertexShader}`.replace(
        "#include <fog_vertex>",
        "height = (modelMatrix * vec4(position, 1.0)).y;",
      );

      // Only the inside of the solid shows its back, so drawing that flat looks like the slice's cut face.
      shader.fragmentShader = `varying float height;\nuniform float contours;\n${shader.fragmentShader}`.replace(
        "#include <fog_fragment>",
        `float level = (height - 0.25) / ${CONTOUR_SPACING}.0;
         float pixelsAway = abs(level - round(level)) / max(fwidth(level), 1e-6);
         gl_FragColor.rgb *= 1.0 - contours * 0.5 * (1.0 - smoothstep(0.4, 1.2, pixelsAway));
         #ifdef DOUBLE_SIDED
           if (!gl_FrontFacing) gl_FragColor.rgb = vec3(0.24, 0.2, 0.19);
         #endif`,
      );
    };
  }

  showContours(areShown: boolean): void {
    this.contours.value = areShown ? 1 : 0;
  }

  /** Returns whether that has changed anything. */
  sliceAt(height: number | undefined): boolean {
    if (this.slice.constant === (height ?? NO_SLICE)) return false;
    this.slice.constant = height ?? NO_SLICE;
    this.surface.side = height === undefined ? THREE.FrontSide : THREE.DoubleSide;
    this.surface.needsUpdate = true;
    return true;
  }
}
