import { ask, create, element, formIn, readForm, toast, writeForm } from "./dom";
import type { Link } from "./link";
import { GroundPreview } from "./preview";
import type { DocumentState, Message, Settings } from "./protocol";

const LOADING = "Loading…";

function extensionOf(file: File): string {
  return file.name.slice(file.name.lastIndexOf(".")).toLowerCase();
}

/** Posts to the server, showing what is going on and any refusal. */
async function post(path: string, doing: string, body?: FormData): Promise<Response | undefined> {
  toast(doing);
  const response = await fetch(path, { method: "POST", body }).catch(() => new Response("The editor did not answer.", { status: 500 }));
  toast(response.ok ? "" : await response.text(), !response.ok);
  return response.ok ? response : undefined;
}

/** New, open, samples, save and export. */
export class Files {
  private state?: DocumentState;
  private readonly picker = element<HTMLInputElement>("picker");
  private readonly preview = new GroundPreview();
  /** Whether the picker was opened to choose a stamp. */
  private picksStamp = false;

  constructor(private readonly link: Link) {
    const stage = element("canvas").parentElement;
    this.picker.addEventListener("change", () => this.open([...(this.picker.files ?? [])], this.picksStamp));
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      addEventListener(type, (event) => {
        event.preventDefault();
        stage?.classList.toggle("dropping", type === "dragover");
        if (type === "drop") this.open([...(event.dataTransfer?.files ?? [])]);
      });
    }
    element("restore").onclick = () => this.replace({ type: "command", name: "restore" });
    element("discard").onclick = () => link.send({ type: "command", name: "discard" });
  }

  setState(state: DocumentState): void {
    if (this.state?.id !== state.id && element("toast").textContent === LOADING) toast("");
    this.state = state;
    element("name").textContent = state.name + (state.isModified ? " • unsaved" : "");
    document.title = `${state.name} – Isocarve`;
    element("recovery").hidden = !state.recovery;
    element("recovery-text").textContent = state.recovery ? `There is unsaved work from ${new Date(state.recovery).toLocaleString()}.` : "";
  }

  pick(asStamp = false): void {
    this.picksStamp = asStamp;
    this.picker.value = "";
    this.picker.click();
  }

  async create(): Promise<void> {
    writeForm(formIn("new-dialog"), { seed: Date.now() % 1000 });
    this.preview.update();
    if (await ask("new-dialog")) await this.replace({ type: "new", ...readForm(formIn("new-dialog")) });
  }

  async browseSamples(): Promise<void> {
    const cards = this.state?.samples.map((name) =>
      create("button", { value: name }, create("img", { src: `${name}.webp`, alt: "" }), name),
    );
    element("gallery").replaceChildren(...(cards ?? []));
    const name = await ask("samples-dialog");
    if (name) await this.replace({ type: "sample", name });
  }

  async save(): Promise<void> {
    if (!this.state?.savesInPlace) await this.download(".carve");
    else if (!this.state.replacesFile || (await ask("replace-dialog"))) this.link.send({ type: "command", name: "save" });
  }

  async export(): Promise<void> {
    const format = await ask("export-dialog");
    if (format) await this.download(format, readForm(formIn("export-dialog")));
  }

  private async replace(message: Message): Promise<void> {
    if (!(await this.mayReplace())) return;
    toast(LOADING);
    this.link.send(message);
  }

  private async mayReplace(): Promise<boolean> {
    return !this.state?.isModified || (await ask("discard-dialog")) !== "";
  }

  /** Of several files, a scene, header or model is opened, and the others are there for it to refer to. */
  private async open(files: File[], asStamp = false): Promise<void> {
    const readable = files.filter((file) => this.state?.inputs.includes(extensionOf(file)));
    const main = readable.find((file) => [".json", ".nhdr", ".gltf", ".obj"].includes(extensionOf(file))) ?? readable[0] ?? files[0];
    if (!main) return;

    const form = formIn("open-dialog");
    const options = [...form.querySelectorAll<HTMLElement>("[data-for]")];
    form.reset();
    element("open-name").textContent = main.name;
    for (const option of options) option.hidden = !option.dataset.for?.split(" ").includes(extensionOf(main));
    if (options.some((option) => !option.hidden) && !(await ask("open-dialog"))) return;
    if (!asStamp && !(await this.mayReplace())) return;

    const body = new FormData();
    body.append("options", JSON.stringify(readForm(form)));
    for (const file of new Set([main, ...files])) body.append("files", file);
    const response = await post(asStamp ? "stamp" : "open", `Opening ${main.name}…`, body);
    if (response) toast(await response.text());
  }

  private async download(format: string, { zUp, ...meshing }: Settings = {}): Promise<void> {
    const query = new URLSearchParams({ format, up: zUp ? "z" : "y" });
    for (const [name, value] of Object.entries(meshing)) query.set(name, String(value));
    const response = await post(`export?${query}`, "Exporting…");
    if (!response) return;

    const href = URL.createObjectURL(await response.blob());
    create("a", { href, download: `${this.state?.name}${format === ".obj" ? ".obj.zip" : format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
