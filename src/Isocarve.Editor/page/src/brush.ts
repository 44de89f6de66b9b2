import { create, element, readForm, recall, remember, writeForm } from "./dom";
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
};

/** The tool bar and the brush's settings. Holding Shift swaps a tool for its opposite. */
export class BrushPanel {
  readonly form = element<HTMLFormElement>("brush");
  private chosen = recall<Tool>("tool") ?? "carve";
  private isShifted = false;

  constructor(private readonly changed: () => void) {
    for (const [name, { label, icon }] of Object.entries(tools)) {
      const picture = document.createElementNS("http://www.w3.org/2000/svg", "svg");
      picture.setAttribute("viewBox", "0 0 24 24");
      picture.appendChild(document.createElementNS(picture.namespaceURI, "path")).setAttribute("d", icon);
      element("tools").appendChild(create("button", { type: "button" }, picture, label)).dataset.command = name;
    }

    writeForm(this.form, recall<Settings>("brush") ?? {});
    this.form.addEventListener("input", () => this.update());
    for (const type of ["keydown", "keyup", "pointerdown"] as const)
      addEventListener(type, (event) => this.shift(event.shiftKey), { capture: true });
    this.show();
  }

  get tool(): Tool {
    return (this.isShifted && tools[this.chosen].opposite) || this.chosen;
  }

  get sculpts(): boolean {
    return !["fill", "carve", "paint"].includes(this.tool);
  }

  get settings(): Settings {
    return { ...readForm(this.form), tool: this.tool };
  }

  choose(tool: Tool): void {
    this.chosen = tool;
    this.update();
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
    Object.assign(document.body.dataset, { tool: this.tool, sculpts: this.sculpts });
    for (const button of element("tools").querySelectorAll("button")) button.ariaPressed = String(button.dataset.command === this.tool);
  }
}
