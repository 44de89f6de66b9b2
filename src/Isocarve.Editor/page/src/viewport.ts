import * as THREE from "three";
import { Camera } from "./camera";
import { element } from "./dom";
import type { DocumentState } from "./protocol";

/** The lights, guides and canvas. The scene is in voxels, and is only drawn when something has changed. */
export class Viewport {
  readonly canvas = element<HTMLCanvasElement>("canvas");
  readonly scene = new THREE.Scene();
  readonly renderer = new THREE.WebGLRenderer({ canvas: this.canvas, antialias: true, alpha: true });
  private readonly sun = new THREE.DirectionalLight(0xfff3e0, 2.4);
  private readonly guides = new THREE.Group();
  readonly camera = new Camera(this.canvas, () => this.moved());
  private readonly extent = this.camera.extent;
  private state?: DocumentState;
  private isDue = false;

  constructor(private readonly cameraMoved: () => void) {
    const fill = new THREE.DirectionalLight(0xd0dcff, 0.85);
    fill.position.set(1, 0.15, 0.4);
    this.sun.castShadow = true;
    this.sun.shadow.mapSize.setScalar(2048);
    this.sun.shadow.radius = 2.5;
    this.renderer.localClippingEnabled = true;
    this.renderer.shadowMap.enabled = true;
    this.renderer.shadowMap.autoUpdate = false;
    this.scene.add(new THREE.HemisphereLight(0xdce8ff, 0x8a7c6a, 1.3), this.sun, this.sun.target, fill, this.guides);
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
  }

  /** Returns whether this tab has shown the document before, and so has got its view back. */
  open(state: DocumentState): boolean {
    this.state = state;
    this.drawGuides(state);
    return this.camera.open(state);
  }

  /** Fits the sun's shadows around the terrain. */
  setExtent(box: THREE.Box3): void {
    this.extent.copy(box.isEmpty() ? new THREE.Box3(new THREE.Vector3(-32, 0, -32), new THREE.Vector3(32, this.isFlat ? 32 : 0, 32)) : box);
    const { center, radius } = this.extent.getBoundingSphere(new THREE.Sphere());
    const reach = 1.15 ** Math.ceil(Math.log(radius + 4) / Math.log(1.15));
    const towardsSun = this.isFlat ? new THREE.Vector3(-0.25, 0.1, 0.96) : new THREE.Vector3(-0.45, 0.68, 0.58);
    this.sun.target.position.copy(center);
    this.sun.position.copy(center).addScaledVector(towardsSun, 2 * reach);
    Object.assign(this.sun.shadow.camera, {
      left: -reach,
      right: reach,
      top: reach,
      bottom: -reach,
      near: reach * 0.9,
      far: reach * 3.1,
    }).updateProjectionMatrix();
    this.sun.shadow.normalBias = reach / 220;
    this.sun.castShadow = !this.isFlat;
    this.renderer.shadowMap.needsUpdate = true;
    this.redraw();
  }

  redraw(): void {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      const { clientWidth, clientHeight } = this.canvas;
      const [width, height] = [Math.round(clientWidth * devicePixelRatio), Math.round(clientHeight * devicePixelRatio)];
      this.isDue = false;
      if (this.canvas.width !== width || this.canvas.height !== height) this.renderer.setSize(width, height, false);
      this.camera.fit();
      this.renderer.render(this.scene, this.camera.lens);
    });
  }

  private get isFlat(): boolean {
    return this.state?.dimensions === 2;
  }

  private moved(): void {
    this.cameraMoved();
    this.redraw();
  }

  /** The bounds, if there are any, and in 3D the ground that a brush falls back on. */
  private drawGuides({ bounds: [min, max], dimensions }: DocumentState): void {
    for (const guide of [...this.guides.children]) (guide.removeFromParent() as THREE.GridHelper).dispose();
    const box = min && max ? new THREE.Box3(new THREE.Vector3().copy(min), new THREE.Vector3().copy(max)) : undefined;
    const guide = box ? new THREE.Box3Helper(box, 0xffffff) : new THREE.GridHelper(256, 32, 0xffffff, 0xffffff);
    Object.assign(guide.material, { transparent: true, opacity: 0.14, depthWrite: false });
    guide.name = box ? "bounds" : "grid";
    if (!box && dimensions === 2) guide.rotateX(Math.PI / 2);
    this.guides.add(guide);
  }

  /** The grid only shows while there is nothing else to go by. */
  showGrid(visible: boolean): void {
    for (const guide of this.guides.children) guide.visible = visible || guide.name === "bounds";
  }
}
