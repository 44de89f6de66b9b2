import type { Camera } from "./camera";
import { isTyping } from "./dom";
import type { Pointer } from "./pointer";

/** How many pixels an arrow key moves the pointer or the view. */
const STEP = 16;

const arrows: Record<string, [number, number]> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Right, up and forwards, by the key's place on the keyboard. */
const flying: Record<string, [number, number, number]> = {
  KeyW: [0, 0, 1],
  KeyS: [0, 0, -1],
  KeyA: [-1, 0, 0],
  KeyD: [1, 0, 0],
  KeyE: [0, 1, 0],
  KeyQ: [0, -1, 0],
};

/** Stands in for the mouse: the arrows move the pointer or the camera, and Enter presses. In flight, WASD, Q and E move. */
export class Keyboard {
  private readonly held = new Set<string>();
  private offset = { x: 0, y: 0 };
  private isHurrying = false;
  private isMoving = false;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly camera: Camera,
    private readonly pointer: Pointer,
  ) {
    for (const type of ["keydown", "keyup"] as const) addEventListener(type, (event) => this.fly(event), { capture: true });
    for (const type of ["keydown", "keyup"] as const) addEventListener(type, (event) => this.point(event));
    addEventListener("blur", () => this.held.clear());
  }

  private point(event: KeyboardEvent): void {
    const arrow = arrows[event.key];
    const isOnCanvas = document.activeElement === this.canvas || document.activeElement === document.body;
    if (!isOnCanvas || (arrow ? event.type !== "keydown" : event.key !== "Enter" || event.repeat)) return;

    event.preventDefault();
    const [x, y] = [STEP * (arrow?.[0] ?? 0), STEP * (arrow?.[1] ?? 0)];
    const box = this.canvas.getBoundingClientRect();
    const within = (value: number, size: number) => Math.max(-size / 2, Math.min(size / 2, value));
    if (event.altKey) this.camera.turn(-x, -y);
    else if (event.ctrlKey || event.metaKey) this.camera.pan(-x, -y);
    else this.offset = { x: within(this.offset.x + x, box.width), y: within(this.offset.y + y, box.height) };

    const place = { clientX: box.x + box.width / 2 + this.offset.x, clientY: box.y + box.height / 2 + this.offset.y };
    this.pointer.steer({ ...place, timeStamp: event.timeStamp }, arrow ? undefined : event.type === "keydown");
  }

  private fly(event: KeyboardEvent): void {
    this.isHurrying = event.shiftKey;
    if (event.type === "keyup") this.held.delete(event.code);
    if (event.type === "keyup" || !this.camera.isFlying || !flying[event.code] || event.ctrlKey || event.metaKey || isTyping(event)) return;

    event.stopPropagation();
    this.held.add(event.code);
    if (!this.isMoving) this.move(performance.now());
  }

  private move(since: number): void {
    this.isMoving = this.held.size > 0;
    if (!this.isMoving) return;

    requestAnimationFrame(() => {
      // After a stall, the camera must not leap.
      const now = performance.now();
      const seconds = Math.min((now - since) / 1000, 0.25) * (this.isHurrying ? 5 : 1);
      for (const key of this.held) this.camera.fly(flying[key] ?? [0, 0, 0], seconds);
      this.pointer.refresh();
      this.move(now);
    });
  }
}
