import { create, element, readForm, recall, remember, writeForm } from "./dom";
import { PEN_ERASER } from "./pointer";
import type { Settings, Tool } from "./protocol";

const ground = "M2 21h20";

export const tools: Record<Tool, { label: string; key: string; hint: string; icon: string; opposite?: Tool }> = {
  fill: {
    label: "Fill",
    key: "F",
    hint: "Drag to add material",
    opposite: "carve",
    icon: "M2 19h4.5a7 7 0 1 1 11 0H22M12 11.5v6M9 14.5h6",
  },
  carve: { label: "Carve", key: "C", hint: "Drag to dig", opposite: "fill", icon: "M2 10h3.5a6.5 6.5 0 1 0 13 0H22v11H2zM9 8h6" },
  paint: {
    label: "Paint",
    key: "P",
    hint: "Drag to change the material",
    icon: "M20 3l-9 9 2 2 9-9zM11 12c-3 0-4 2-4.5 4S4 19 3 19c4 2 10 1 10-5",
  },
  smooth: { label: "Smooth", key: "S", hint: "Hold to even out bumps", icon: "M2 9l3-4 3 4 3-4 3 4 3-4 3 4M2 18c4-5 7-5 10-2s6 3 10-1" },
  flatten: {
    label: "Flatten",
    key: "L",
    hint: "Drag to level the ground to where you start",
    icon: `${ground}M3 21l3-7h12l3 7M12 3v7M9 7l3 3 3-3`,
  },
  grow: {
    label: "Grow",
    key: "G",
    hint: "Hold to swell the surface",
    opposite: "erode",
    icon: "M2 21c5 0 5-7 10-7s5 7 10 7M12 10V3M9 6l3-3 3 3",
  },
  erode: {
    label: "Erode",
    key: "E",
    hint: "Hold to wear the surface away",
    opposite: "grow",
    icon: "M2 14c5 0 5 7 10 7s5-7 10-7M12 5v9M9 11l3 3 3-3",
  },
  roughen: { label: "Noise", key: "U", hint: "Hold to roughen the surface", icon: "M2 17l3-5 2 3 3-8 3 9 2-5 3 4 2-3 2 3" },
  coat: { label: "Coat", key: "O", hint: "Drag to paint by slope and height", icon: "M2 20L10 5l5 9 2-3 5 9zM7 11l3 2 2-3" },
  ramp: { label: "Ramp", key: "J", hint: "Drag from one end of a road to the other", icon: "M2 20h20V7zM9 15.5V20M16 11v9" },
  build: {
    label: "Build",
    key: "D",
    hint: "Drag out a shape, then type its numbers if you like",
    opposite: "cut",
    icon: "M4 8l8-4 8 4v9l-8 4-8-4zM4 8l8 4 8-4M12 12v9",
  },
  cut: { label: "Cut", key: "H", hint: "Drag out a shape to cut it away", opposite: "build", icon: "M3 4h18v17h-6v-9H9v9H3z" },
  select: {
    label: "Select",
    key: "Q",
    hint: "Drag out a region",
    icon: "M4 8V4h4M16 4h4v4M20 16v4h-4M8 20H4v-4M11 4h2M11 20h2M4 11v2M20 11v2",
  },
  paste: { label: "Stamp", key: "Ctrl+V", hint: "Click to place what was copied", icon: "M4 21h16M5 18v-4h5V9a3 3 0 1 1 4 0v5h5v4z" },
  pick: {
    label: "Pick",
    key: "I",
    hint: "Click to choose that material",
    icon: "M13 7l4 4M15 9l-9 9-3 3M4 17l9-9 4-4a2 2 0 0 1 3 3l-4 4-9 9",
  },
};

/** The tool bar and the brush's settings. Holding Shift swaps a tool for its opposite. */
export class BrushPanel {
  readonly form = element<HTMLFormElement>("brush");
  private chosen = recall<Tool>("tool") ?? "carve";
  private previous: Tool = "fill";
  private isShifted = false;

  constructor(private readonly changed: () => void) {
    for (const [name, { label, icon }] of Object.entries(tools)) {
      const picture = document.createElementNS("http://www.w3.org/2000/svg", "svg");
      picture.setAttribute("viewBox", "0 0 24 24");
      picture.appendChild(document.createElementNS(picture.namespaceURI, "path")).setAttribute("d", icon);
      element("tools").appendChild(create("button", { type: "button" }, picture, label)).dataset.command = name;
    }

    writeForm(this.form, recall<Settings>("brush") ?? {});
    this.form.addEventListener("input", () => this.form.checkValidity() && this.update());
    for (const type of ["keydown", "keyup"] as const) addEventListener(type, (event) => this.shift(event.shiftKey), { capture: true });
    addEventListener("pointerdown", (event) => this.shift(event.shiftKey || event.button === PEN_ERASER), { capture: true });
    this.show();
  }

  get tool(): Tool {
    return (this.isShifted && tools[this.chosen].opposite) || this.chosen;
  }

  get sculpts(): boolean {
    return ["smooth", "flatten", "grow", "erode", "roughen"].includes(this.tool);
  }

  get usesMaterial(): boolean {
    return ["fill", "paint", "coat", "ramp", "build"].includes(this.tool);
  }

  get settings(): Settings {
    return { ...readForm(this.form), tool: this.tool };
  }

  choose(tool: Tool): void {
    if (this.chosen !== "pick") this.previous = this.chosen;
    this.chosen = tool;
    this.update();
  }

  /** Goes back from the eyedropper. */
  resume(): void {
    this.choose(this.previous);
  }

  private shift(isHeld: boolean): void {
    if (isHeld === this.isShifted) return;
    this.isShifted = isHeld;
    this.update();
  }

  private update(): void {
    remember("brush", readForm(this.form));
    remember("tool", this.chosen);
    this.show();
    this.changed();
  }

  private show(): void {
    writeForm(this.form, {});
    element("tool-name").textContent = tools[this.tool].label;

    // A setting lists the tools that use it, and the figures of the two that drag one out.
    const inUse = [this.tool, this.tool === "build" || this.tool === "cut" ? String(this.settings.figure) : ""];
    for (const part of document.querySelectorAll<HTMLElement>("[data-tools]"))
      part.hidden = !part.dataset.tools?.split(" ").some((name) => inUse.includes(name));
    for (const button of element("tools").querySelectorAll("button")) button.ariaPressed = String(button.dataset.command === this.tool);
  }
}
