import { create, element, recall, remember } from "./dom";
import type { Link } from "./link";
import type { Material } from "./protocol";

const fresh = [0x4a7fb5, 0x7a5a3c, 0xe8ecf0, 0x8e5fa8, 0xe0883a, 0x3f8f86];

function toHex(color: number): string {
  return `#${color.toString(16).padStart(6, "0")}`;
}

/** The swatches, and the name and colour of the chosen one. Number 0 is the eraser. */
export class Palette {
  chosen = recall<number>("material") ?? 1;
  private materials: Material[] = [];
  private readonly name = element<HTMLInputElement>("material-name");
  private readonly color = element<HTMLInputElement>("material-color");
  private readonly add = element<HTMLButtonElement>("material-add");

  constructor(
    link: Link,
    private readonly changed: (byUser: boolean) => void,
  ) {
    const edit = () =>
      link.send({ type: "material", number: this.chosen, name: this.name.value, color: Number.parseInt(this.color.value.slice(1), 16) });
    this.name.addEventListener("input", edit);
    this.color.addEventListener("input", edit);
    this.add.addEventListener("click", () => {
      const number = this.materials.length + 1;
      const material = { name: `material ${number}`, color: fresh[(number + 1) % fresh.length] ?? 0 };
      link.send({ type: "material", number, ...material });
      this.materials = [...this.materials, material];
      this.choose(number);
      this.name.select();
    });
  }

  get chosenColor(): number | undefined {
    return this.materials[this.chosen - 1]?.color;
  }

  setMaterials(materials: Material[]): void {
    if (JSON.stringify(materials) === JSON.stringify(this.materials)) return;
    this.materials = materials;
    this.chosen = Math.min(this.chosen, materials.length);
    this.show();
    this.changed(false);
  }

  choose(number: number): void {
    if (number > this.materials.length) return;
    this.chosen = number;
    remember("material", number);
    this.name.blur();
    this.show();
    this.changed(true);
  }

  private show(): void {
    const swatches = [undefined, ...this.materials].map((material, number) => {
      const title = (material?.name ?? "Eraser") + (number < 10 ? ` (${number})` : "");
      const swatch = create("button", {
        type: "button",
        title,
        ariaPressed: String(number === this.chosen),
        onclick: () => this.choose(number),
      });
      if (material) swatch.style.background = toHex(material.color);
      else swatch.className = "eraser";
      return swatch;
    });
    element("swatches").replaceChildren(...swatches);

    // A field that is being typed in is ahead of what the server has said.
    const material = this.materials[this.chosen - 1];
    this.name.disabled = this.color.disabled = !material;
    this.add.disabled = this.materials.length >= 255;
    if (document.activeElement !== this.name) this.name.value = material?.name ?? "Eraser";
    if (document.activeElement !== this.color) this.color.value = toHex(material?.color ?? 0x15171c);
  }
}
