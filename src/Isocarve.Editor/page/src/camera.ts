import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { recall, remember } from "./dom";
import type { DocumentState } from "./protocol";

const FIELD_OF_VIEW = 32;
const FLYING_FIELD_OF_VIEW = 60;

/** How far an orthographic camera stands back, in voxels. */
const STAND_BACK = 8000;

/** Zooming stops this many voxels from the ground. */
const NEAREST = 3;

/** In flight the camera orbits a point this near, which is to say that it looks around. */
const LOOK_AHEAD = 0.01;

const VOXELS_A_SECOND = 30;

/** A wheel never scrolls sideways, so for this many milliseconds after that, scrolling is taken to be a trackpad's. */
const TRACKPAD_MEMORY = 400;

interface Pose {
  id: string;
  isOrthographic: boolean;
  position: number[];
  target: number[];
  zoom: number;
}

interface Pixel {
  clientX: number;
  clientY: number;
}

/** The ways to look at the terrain: orbiting, flying, and straight along an axis. */
export class Camera {
  /** What can be seen of the terrain, in voxels. */
  readonly extent = new THREE.Box3();
  lens: THREE.PerspectiveCamera | THREE.OrthographicCamera = new THREE.PerspectiveCamera();
  isFlying = false;
  /** Gives how far along a ray the ground is, if it meets any. */
  findGround: (caster: THREE.Raycaster) => number | undefined = () => undefined;
  private controls = new OrbitControls(this.lens);
  private state?: DocumentState;
  private lastSideways = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly changed: () => void,
  ) {
    canvas.addEventListener("wheel", (event) => this.scroll(event), { capture: true, passive: false });
    canvas.addEventListener("pointerdown", (event) => event.pointerType === "touch" && !event.isPrimary && this.focusOn(this.centre));
  }

  get target(): THREE.Vector3 {
    return this.controls.target;
  }

  /** Makes the camera for a document. Returns whether this tab has shown it before, and so has got its view back. */
  open(state: DocumentState): boolean {
    const pose = recall<Pose>("pose");
    const isKnown = pose?.id === state.id;
    this.state = state;
    this.useLens(isKnown ? pose.isOrthographic : this.isFlat);
    if (!isKnown) return false;

    this.lens.position.fromArray(pose.position);
    this.lens.zoom = pose.zoom;
    this.target.fromArray(pose.target);
    this.controls.update();
    return true;
  }

  setLeftButton(use: "tool" | "pan" | "orbit"): void {
    const { PAN, ROTATE } = THREE.MOUSE;
    this.controls.mouseButtons = {
      LEFT: use === "tool" ? null : use === "pan" ? PAN : ROTATE,
      MIDDLE: PAN,
      RIGHT: this.isOrthographic ? PAN : ROTATE,
    };
    this.controls.touches = { ONE: null, TWO: this.isOrthographic ? THREE.TOUCH.DOLLY_PAN : THREE.TOUCH.DOLLY_ROTATE };
  }

  /** Shows the whole terrain, given some points that outline it. */
  frameAll(points: THREE.Vector3[]): void {
    if (this.isFlat) {
      this.lookAlong(new THREE.Vector3(0, 0, 1));
      return;
    }

    this.useLens(false);
    const center = this.extent.getCenter(this.target);
    const back = new THREE.Vector3(0.5, 0.52, 0.69).normalize();
    const toView = new THREE.Matrix4().lookAt(back, new THREE.Vector3(), this.lens.up).invert();
    const slope = 0.88 * Math.tan(THREE.MathUtils.degToRad(FIELD_OF_VIEW / 2));
    const aspect = this.canvas.clientHeight / this.canvas.clientWidth;
    const seen = points.map((point) => point.sub(center).applyMatrix4(toView));
    const distance = seen.reduce((most, { x, y, z }) => Math.max(most, z + Math.max(Math.abs(x) * aspect, Math.abs(y)) / slope), 16);
    this.lens.position.copy(center).addScaledVector(back, points.length > 0 ? distance : 160);
    this.update();
  }

  /** Shows the whole terrain without perspective, from the side that an axis points to. */
  lookAlong(axis: THREE.Vector3): void {
    this.useLens(true);
    const size = this.extent.getSize(new THREE.Vector3());
    const [width, height] = [axis.x ? size.z : size.x, axis.y ? size.z : size.y];
    this.lens.zoom = 0.88 * Math.min(this.canvas.clientWidth / width, this.canvas.clientHeight / height);
    this.lens.position.copy(this.extent.getCenter(this.target)).addScaledVector(axis, STAND_BACK);
    this.update();
  }

  /** Turns a 2D terrain to show its walls, or back. */
  toggleTilt(): void {
    if (!this.isFlat) return;
    const isStraight = Math.abs(this.controls.getAzimuthalAngle()) + Math.abs(this.controls.getPolarAngle() - Math.PI / 2) < 0.01;
    const back = new THREE.Vector3(isStraight ? 0.4 : 0, isStraight ? 0.45 : 0, 1).normalize();
    this.lens.position.copy(this.target).addScaledVector(back, STAND_BACK);
    this.update();
  }

  toggleFlying(): void {
    if (this.isFlat) return;
    if (this.isOrthographic) this.frameAll([]);
    this.isFlying = !this.isFlying;
    Object.assign(this.lens, { fov: this.isFlying ? FLYING_FIELD_OF_VIEW : FIELD_OF_VIEW });
    Object.assign(this.controls, { minDistance: this.isFlying ? 0 : NEAREST, rotateSpeed: this.isFlying ? 0.3 : 1 });
    this.aimAt(this.isFlying ? LOOK_AHEAD : (this.findGround(this.casterAt(this.centre)) ?? 50));
    this.update();
  }

  /** Moves right, up and forwards for some time. */
  fly([right, up, forwards]: [number, number, number], seconds: number): void {
    const step = new THREE.Vector3(right, 0, -forwards).applyQuaternion(this.lens.quaternion);
    step.y += up;
    this.lens.position.addScaledVector(step, seconds * VOXELS_A_SECOND);
    this.target.addScaledVector(step, seconds * VOXELS_A_SECOND);
    this.update();
  }

  /** Orbits as a drag of so many pixels would. */
  turn(x: number, y: number): void {
    this.controls.rotateLeft((2 * Math.PI * x) / this.canvas.clientHeight);
    this.controls.rotateUp((2 * Math.PI * y) / this.canvas.clientHeight);
  }

  pan(x: number, y: number): void {
    this.controls.pan(x, y);
  }

  /** Turns the wheel by a notch, at the middle of the view. */
  zoom(direction: number): void {
    this.canvas.dispatchEvent(new WheelEvent("wheel", { ...this.centre, deltaY: -300 * direction }));
  }

  rayAt(pixel: Pixel): { origin: THREE.Vector3; direction: THREE.Vector3 } {
    const { origin, direction } = this.casterAt(pixel).ray;
    return { origin, direction };
  }

  /** Fits the lens to the canvas and the terrain. */
  fit(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const distance = this.controls.getDistance();
    const far = distance + this.extent.distanceToPoint(this.target) + 2 * this.extent.getSize(new THREE.Vector3()).length() + 500;
    const flat = { left: -width / 2, right: width / 2, top: height / 2, bottom: -height / 2, near: 1 };
    Object.assign(this.lens, this.isOrthographic ? flat : { aspect: width / height, near: Math.max(distance / 200, 0.2) }, { far });
    this.lens.updateProjectionMatrix();
    this.lens.updateMatrixWorld();
  }

  private get isFlat(): boolean {
    return this.state?.dimensions === 2;
  }

  private get isOrthographic(): boolean {
    return this.lens instanceof THREE.OrthographicCamera;
  }

  private get centre(): Pixel {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    return { clientX: left + width / 2, clientY: top + height / 2 };
  }

  private useLens(isOrthographic: boolean): void {
    if (this.controls.domElement) this.controls.dispose();
    this.isFlying = false;
    this.lens = isOrthographic ? new THREE.OrthographicCamera() : new THREE.PerspectiveCamera(FIELD_OF_VIEW);
    this.controls = new OrbitControls(this.lens, this.canvas);
    Object.assign(this.controls, { zoomToCursor: true, minDistance: NEAREST, maxDistance: 12000, minZoom: 0.01, maxZoom: 400 });
    if (this.isFlat) Object.assign(this.controls, { minAzimuthAngle: -1.2, maxAzimuthAngle: 1.2, minPolarAngle: 0.35, maxPolarAngle: 2.8 });
    this.controls.addEventListener("change", () => this.moved());
    this.setLeftButton("tool");
  }

  private casterAt({ clientX, clientY }: Pixel): THREE.Raycaster {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const caster = new THREE.Raycaster();
    this.fit();
    caster.setFromCamera(new THREE.Vector2((2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height), this.lens);
    return caster;
  }

  /** Two fingers on a trackpad pan, and a pinch on it comes as Ctrl and the wheel. In flight, the wheel moves forwards. */
  private scroll(event: WheelEvent): void {
    if (event.deltaX !== 0) this.lastSideways = event.timeStamp;
    const isTrackpad = !event.ctrlKey && event.timeStamp - this.lastSideways < TRACKPAD_MEMORY;
    if (!isTrackpad && !this.isFlying) {
      this.focusOn(event);
      return;
    }

    event.preventDefault();
    event.stopImmediatePropagation();
    if (this.isFlying) this.fly([0, 0, -Math.sign(event.deltaY)], 0.1);
    else this.pan(-event.deltaX, -event.deltaY);
  }

  /** A zoom closes in on the target and never passes it, so putting that as far away as the ground stops the zoom there. */
  private focusOn(pixel: Pixel): void {
    const distance = this.isOrthographic || this.isFlying ? undefined : this.findGround(this.casterAt(pixel));
    if (distance !== undefined) this.aimAt(Math.max(distance, NEAREST));
  }

  private aimAt(distance: number): void {
    this.lens.getWorldDirection(this.target).multiplyScalar(distance).add(this.lens.position);
  }

  private update(): void {
    this.controls.update();
    this.moved();
  }

  private moved(): void {
    // A reload ends a flight, and then needs something further off to orbit.
    const target = this.isFlying
      ? this.lens.getWorldDirection(new THREE.Vector3()).multiplyScalar(50).add(this.lens.position)
      : this.target;
    remember("pose", {
      id: this.state?.id,
      isOrthographic: this.isOrthographic,
      position: this.lens.position.toArray(),
      target: target.toArray(),
      zoom: this.lens.zoom,
    });
    this.changed();
  }
}
