import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { element, recall, remember } from "./dom";
import type { DocumentState, Phase, RayEvent } from "./protocol";

const FIELD_OF_VIEW = 32;

interface Pose {
  id: string;
  position: number[];
  target: number[];
  zoom: number;
}

/** The camera, lights and canvas. The scene is in voxels, and is only drawn when something has changed. */
export class Viewport {
  readonly canvas = element<HTMLCanvasElement>("canvas");
  readonly scene = new THREE.Scene();
  readonly renderer = new THREE.WebGLRenderer({ canvas: this.canvas, antialias: true, alpha: true });
  private readonly sun = new THREE.DirectionalLight(0xfff3e0, 2.4);
  private readonly guides = new THREE.Group();
  private readonly extent = new THREE.Box3();
  private camera: THREE.PerspectiveCamera | THREE.OrthographicCamera = new THREE.PerspectiveCamera();
  private controls = new OrbitControls(this.camera);
  private state?: DocumentState;
  private isDue = false;

  constructor() {
    const fill = new THREE.DirectionalLight(0xd0dcff, 0.85);
    fill.position.set(1, 0.15, 0.4);
    this.sun.castShadow = true;
    this.sun.shadow.mapSize.setScalar(2048);
    this.sun.shadow.radius = 2.5;
    this.renderer.shadowMap.enabled = true;
    this.renderer.shadowMap.autoUpdate = false;
    this.scene.add(new THREE.HemisphereLight(0xdce8ff, 0x8a7c6a, 1.3), this.sun, this.sun.target, fill, this.guides);
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
  }

  /** Makes the camera for a document. Returns whether this tab has shown it before, and so has got its view back. */
  open(state: DocumentState): boolean {
    const isFlat = state.dimensions === 2;
    this.state = state;
    if (this.controls.domElement) this.controls.dispose();
    this.camera = isFlat ? new THREE.OrthographicCamera() : new THREE.PerspectiveCamera(FIELD_OF_VIEW);
    this.controls = Object.assign(new OrbitControls(this.camera, this.canvas), {
      zoomToCursor: true,
      maxDistance: 12000,
      minZoom: 0.01,
      maxZoom: 400,
    });
    if (isFlat) Object.assign(this.controls, { minAzimuthAngle: -1.2, maxAzimuthAngle: 1.2, minPolarAngle: 0.35, maxPolarAngle: 2.8 });
    this.setLeftButton("tool");
    this.drawGuides(state);

    const pose = recall<Pose>("pose");
    this.controls.addEventListener("change", () => this.moved());
    if (pose?.id !== state.id) return false;
    this.camera.position.fromArray(pose.position);
    this.camera.zoom = pose.zoom;
    this.controls.target.fromArray(pose.target);
    this.controls.update();
    return true;
  }

  setLeftButton(use: "tool" | "pan" | "orbit"): void {
    const { PAN, ROTATE } = THREE.MOUSE;
    this.controls.mouseButtons = {
      LEFT: use === "tool" ? null : use === "pan" ? PAN : ROTATE,
      MIDDLE: PAN,
      RIGHT: this.isFlat ? PAN : ROTATE,
    };
    this.controls.touches = { ONE: null, TWO: this.isFlat ? THREE.TOUCH.DOLLY_PAN : THREE.TOUCH.DOLLY_ROTATE };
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

  /** Moves the camera to show the terrain, given some points that outline it. */
  frameAll(points: THREE.Vector3[]): void {
    const center = this.extent.getCenter(new THREE.Vector3());
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const size = this.extent.getSize(new THREE.Vector3());
    this.controls.target.copy(center);
    if (this.isFlat) {
      this.camera.zoom = 0.88 * Math.min(width / size.x, height / size.y);
      this.camera.position.set(center.x, center.y, center.z + 8000);
    } else {
      const back = new THREE.Vector3(0.5, 0.52, 0.69).normalize();
      const toView = new THREE.Matrix4().lookAt(back, new THREE.Vector3(), this.camera.up).invert();
      const slope = 0.88 * Math.tan(THREE.MathUtils.degToRad(FIELD_OF_VIEW / 2));
      const seen = points.map((point) => point.sub(center).applyMatrix4(toView));
      const distance = seen.reduce(
        (most, { x, y, z }) => Math.max(most, z + Math.max(Math.abs(x) * (height / width), Math.abs(y)) / slope),
        16,
      );
      this.camera.position.copy(center).addScaledVector(back, points.length > 0 ? distance : 160);
    }
    this.controls.update();
    this.moved();
  }

  /** Turns a 2D terrain to show its walls, or back. */
  toggleTilt(): void {
    if (!this.isFlat) return;
    const isStraight = Math.abs(this.controls.getAzimuthalAngle()) + Math.abs(this.controls.getPolarAngle() - Math.PI / 2) < 0.01;
    this.camera.position
      .copy(this.controls.target)
      .addScaledVector(new THREE.Vector3(isStraight ? 0.4 : 0, isStraight ? 0.45 : 0, 1).normalize(), 8000);
    this.controls.update();
  }

  rayAt(event: MouseEvent, phase: Phase): RayEvent {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const caster = new THREE.Raycaster();
    this.fitCamera();
    caster.setFromCamera(
      new THREE.Vector2((2 * (event.clientX - left)) / width - 1, 1 - (2 * (event.clientY - top)) / height),
      this.camera,
    );
    return { phase, origin: caster.ray.origin, direction: caster.ray.direction };
  }

  redraw(): void {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      const { clientWidth, clientHeight } = this.canvas;
      const [width, height] = [Math.round(clientWidth * devicePixelRatio), Math.round(clientHeight * devicePixelRatio)];
      this.isDue = false;
      if (this.canvas.width !== width || this.canvas.height !== height) this.renderer.setSize(width, height, false);
      this.fitCamera();
      this.renderer.render(this.scene, this.camera);
    });
  }

  private get isFlat(): boolean {
    return this.state?.dimensions === 2;
  }

  private moved(): void {
    remember("pose", {
      id: this.state?.id,
      position: this.camera.position.toArray(),
      target: this.controls.target.toArray(),
      zoom: this.camera.zoom,
    });
    this.redraw();
  }

  private fitCamera(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const distance = this.controls.getDistance();
    const far = distance + this.extent.distanceToPoint(this.controls.target) + 2 * this.extent.getSize(new THREE.Vector3()).length() + 500;
    const flat = { left: -width / 2, right: width / 2, top: height / 2, bottom: -height / 2, near: 1 };
    Object.assign(this.camera, this.isFlat ? flat : { aspect: width / height, near: Math.max(distance / 200, 0.05) }, { far });
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
  }

  /** The bounds, if there are any, and in 3D the ground that a brush falls back on. */
  private drawGuides({ bounds: [min, max], dimensions }: DocumentState): void {
    for (const guide of [...this.guides.children]) (guide.removeFromParent() as THREE.GridHelper).dispose();
    const box = min && max ? new THREE.Box3(new THREE.Vector3().copy(min), new THREE.Vector3().copy(max)) : undefined;
    const guide = box ? new THREE.Box3Helper(box, 0xffffff) : new THREE.GridHelper(256, 32, 0xffffff, 0xffffff);
    Object.assign(guide.material, { transparent: true, opacity: 0.07, depthWrite: false });
    guide.name = box ? "bounds" : "grid";
    if (!box && dimensions === 2) guide.rotateX(Math.PI / 2);
    this.guides.add(guide);
  }

  /** The grid only shows while there is nothing else to go by. */
  showGrid(visible: boolean): void {
    for (const guide of this.guides.children) guide.visible = visible || guide.name === "bounds";
  }
}
