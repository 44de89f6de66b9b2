import type { Link } from "./link";
import type { Phase, RayEvent } from "./protocol";
import type { Viewport } from "./viewport";

/** The most drags that one message carries. More are thinned out, and the server fills the gaps. */
const MAX_DRAGS = 8;

/** How often a held sculpting brush works again without moving, in milliseconds. */
const REPEAT = 40;

/** Turns the pointer into rays. One message is under way at a time, so input that outruns the server is merged, and never piles up. */
export class Pointer {
  /** Milliseconds from each recent drag to its geometry being in the scene. */
  readonly latencies: number[] = [];
  isOver = false;
  private waiting: (RayEvent & { time: number })[] = [];
  private sent?: { id: number; time?: number };
  private last?: PointerEvent;
  private isDown = false;
  private isPanning = false;
  private nextId = 0;

  constructor(
    private readonly viewport: Viewport,
    private readonly link: Link,
    repeats: () => boolean,
  ) {
    const { canvas } = viewport;
    canvas.addEventListener("pointerdown", (event) => this.press(event), { capture: true });
    canvas.addEventListener("pointermove", (event) => this.add(event, this.isDown ? "drag" : "hover"));
    canvas.addEventListener("pointerleave", (event) => this.add(event, this.isDown ? "drag" : "up"));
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
    if (event.code !== "Space" || (event.type === "keydown" && (!this.isOver || document.activeElement?.matches("[type=text], dialog *"))))
      return;
    if (this.isPanning || event.type === "keydown") event.preventDefault();
    this.isPanning = event.type === "keydown";
  }

  private press(event: PointerEvent): void {
    const use = event.altKey ? "orbit" : this.isPanning ? "pan" : "tool";
    this.viewport.setLeftButton(use);
    (document.activeElement as HTMLElement | null)?.blur();
    this.isDown = event.button === 0 && event.isPrimary && use === "tool";
    this.add(event, this.isDown ? "down" : "up");
  }

  private release(event: PointerEvent): void {
    this.isDown = false;
    this.add(event, "up");
  }

  private add(event: PointerEvent, phase: Phase, time = event.timeStamp): void {
    this.last = event;
    this.isOver = event.type !== "pointerleave" && (this.isDown || event.buttons === 0);
    if (phase === "hover" && this.waiting.at(-1)?.phase === "hover") this.waiting.pop();
    this.waiting.push({ ...this.viewport.rayAt(event, phase), time });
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
