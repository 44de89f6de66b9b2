import { element, formIn, readForm, writeForm } from "./dom";

/** Keeps the picture in the New dialog up with its fields. One request is under way at a time. */
export class GroundPreview {
  private readonly form = formIn("new-dialog");
  private readonly canvas = element<HTMLCanvasElement>("preview");
  private drawn = "";
  private isBusy = false;

  constructor() {
    this.form.addEventListener("input", () => this.update());
  }

  async update(): Promise<void> {
    // A recipe is either 2D or 3D.
    for (const option of this.form.querySelectorAll<HTMLElement>("[data-in]")) {
      option.hidden = option.dataset.in !== String(readForm(this.form).dimensions);
      if (option.hidden && option.querySelector(":checked")) writeForm(this.form, { ground: "hills" });
    }

    const body = JSON.stringify({ type: "new", ...readForm(this.form) });
    if (this.isBusy || body === this.drawn || !this.form.checkValidity()) return;

    this.isBusy = true;
    const response = await fetch("preview", { method: "POST", body }).catch(() => undefined);
    const picture = new ImageData(this.canvas.width, this.canvas.height);
    if (response?.ok) picture.data.set(new Uint8Array(await response.arrayBuffer()));
    this.canvas.getContext("2d")?.putImageData(picture, 0, 0);
    this.drawn = body;
    this.isBusy = false;
    await this.update();
  }
}
