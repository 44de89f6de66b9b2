import { isTyping } from "./dom";
import type { Link } from "./link";
import type { Phase, RayEvent } from "./protocol";
import type { Viewport } from "./viewport";

/** The most drags that one message carries. More are thinned out, and the server fills the gaps. */
const MAX_DRAGS = 8;

/** How often a held sculpting brush works again without moving, in milliseconds. */
const REPEAT = 40;

/** The button that a pen reports when its other end touches. */
export const PEN_ERASER = 5;

/** Where the pointer is, be it a mouse, a pen, a finger or the arrow keys. */
export interface Place {
  clientX: number;
  clientY: number;
  timeStamp: number;
}

/** Turns the pointer into rays. One message is under way at a time, so input that outruns the server is merged, and never piles up. */
export class Pointer {
  /** Milliseconds from each recent drag to its geometry being in the scene. */
  readonly latencies: number[] = [];
  isOver = false;
  private waiting: (RayEvent & { time: number })[] = [];
  private sent?: { id: number; time?: number };
  private last?: Place;
  private isDown = false;
  /** The one pointer that is drawing. A palm that rests beside a pen is another. */
  private drawing?: PointerEvent;
  private isPanning = false;
  private nextId = 0;

  constructor(
    private readonly viewport: Viewport,
    private readonly link: Link,
    repeats: () => boolean,
  ) {
    const { canvas } = viewport;
    canvas.addEventListener("pointerdown", (event) => this.press(event), { capture: true });
    for (const type of ["pointermove", "pointerleave"] as const) canvas.addEventListener(type, (event) => this.move(event));
    canvas.addEventListener("wheel", () => this.refresh(), { passive: true });
    for (const type of ["pointerup", "pointercancel"] as const) canvas.addEventListener(type, (event) => this.release(event));
    for (const type of ["keydown", "keyup"] as const) addEventListener(type, (event) => this.holdSpace(event));
    setInterval(() => {
      if (this.isDown && this.isIdle && this.last && repeats() && performance.now() - this.last.timeStamp > REPEAT)
        this.add(this.last, "drag", performance.now());
    }, REPEAT);
  }

  get isIdle(): boolean {
    return !this.sent;
  }

  /** Asks again where the stencil goes, after something other than the pointer has changed. */
  refresh(): void {
    if (this.last && this.isOver && !this.isDown) this.add(this.last, "hover");
  }

  /** Takes back the stroke that is under way, or drops the selection. */
  cancel(): void {
    this.isDown = false;
    this.drawing = undefined;
    this.add(this.last ?? { clientX: 0, clientY: 0, timeStamp: 0 }, "cancel");
  }

  /** Moves the pointer, and presses or releases it, for the keyboard. */
  steer(place: Place, isDown = this.isDown): void {
    const phase = isDown === this.isDown ? (isDown ? "drag" : "hover") : isDown ? "down" : "up";
    this.isDown = isDown;
    this.isOver = true;
    this.add(place, phase);
  }

  /** Sends no event, so that being idle again means that the server has dealt with all that went before. */
  ping(): void {
    if (!this.sent) this.send([]);
  }

  acknowledge(id: number): void {
    if (this.sent?.id !== id) return;
    if (this.sent.time !== undefined && this.latencies.push(performance.now() - this.sent.time) > 4096) this.latencies.shift();
    this.sent = undefined;
    this.flush();
  }

  private holdSpace(event: KeyboardEvent): void {
    if (event.code !== "Space" || (event.type === "keydown" && (!this.isOver || isTyping(event)))) return;
    if (this.isPanning || event.type === "keydown") event.preventDefault();
    this.isPanning = event.type === "keydown";
  }

  private press(event: PointerEvent): void {
    if (this.drawing && this.drawing.pointerId !== event.pointerId) {
      // A second finger makes it a pinch, which must leave no mark. A palm beside a pen must not move the camera.
      if (this.drawing.pointerType === "touch") this.cancel();
      else event.stopImmediatePropagation();
      return;
    }

    const use = event.altKey ? "orbit" : this.isPanning ? "pan" : "tool";
    this.viewport.camera.setLeftButton(use);
    (document.activeElement as HTMLElement | null)?.blur();
    this.isDown = (event.button === 0 || event.button === PEN_ERASER) && event.isPrimary && use === "tool";
    this.drawing = this.isDown ? event : undefined;
    this.isOver = this.isDown;
    this.add(event, this.isDown ? "down" : "up");
  }

  private move(event: PointerEvent): void {
    if (this.drawing && this.drawing.pointerId !== event.pointerId) return;
    const hasLeft = event.type === "pointerleave";
    this.isOver = !hasLeft && (this.isDown || event.buttons === 0);
    this.add(event, this.isDown ? "drag" : hasLeft ? "up" : "hover");
  }

  private release(event: PointerEvent): void {
    if (this.drawing && this.drawing.pointerId !== event.pointerId) return;
    this.isDown = false;
    this.drawing = undefined;
    this.isOver = event.pointerType !== "touch";
    this.add(event, "up");
  }

  private add(event: Place, phase: Phase, time = event.timeStamp): void {
    this.last = event;
    if (phase === "hover" && this.waiting.at(-1)?.phase === "hover") this.waiting.pop();
    this.waiting.push({ ...this.viewport.camera.rayAt(event), phase, time });
    this.flush();
  }

  private flush(): void {
    if (this.sent || this.waiting.length === 0 || !this.link.isOpen) return;

    const drags = this.waiting.filter((event) => event.phase === "drag");
    const stride = Math.ceil(drags.length / MAX_DRAGS);
    const kept = this.waiting.filter(
      (event, i) => event.phase !== "drag" || this.waiting[i + 1]?.phase !== "drag" || i % stride === stride - 1,
    );
    this.waiting = kept.splice(64);
    this.send(kept, drags[0]?.time);
  }

  private send(events: RayEvent[], time?: number): void {
    this.sent = { id: ++this.nextId, time };
    this.link.send({
      type: "pointer",
      id: this.sent.id,
      events: events.map(({ phase, origin, direction }) => ({ phase, origin, direction })),
    });
  }
}
