import "./style.css";
import { BrushPanel, tools } from "./brush";
import { Chunks } from "./chunks";
import { ask, changeForm, element, readForm, recall, remember, toast, writeForm } from "./dom";
import { Files } from "./files";
import { Link } from "./link";
import { Palette } from "./palette";
import { Pointer } from "./pointer";
import type { DocumentState, Frame, Settings, Tool } from "./protocol";
import { bindCommands, type Command } from "./shortcuts";
import { Stencil } from "./stencil";
import { Viewport } from "./viewport";

const link = new Link(receive);
const viewport = new Viewport();
const chunks = new Chunks();
const stencil = new Stencil();
const files = new Files(link);
const brush = new BrushPanel(sendBrush);
const palette = new Palette(link, (byUser) =>
  byUser && brush.tool !== "fill" && brush.tool !== "paint" ? brush.choose("fill") : sendBrush(),
);
const pointer = new Pointer(viewport, link, () => brush.sculpts);
const viewForm = element<HTMLFormElement>("view");
const overlayForm = element<HTMLFormElement>("overlays");

let state: DocumentState | undefined;
let needsFraming = false;
let remaining = 0;
let lastEdit = "";
const grouped = new Intl.NumberFormat("en");

function sendBrush(): void {
  const erases = brush.tool === "carve" || brush.tool === "erode";
  link.send({ type: "brush", ...brush.settings, material: palette.chosen });
  stencil.setColor(brush.sculpts && !erases ? 0x6fd3ff : ((erases ? undefined : palette.chosenColor) ?? 0xff6b5e));
  const camera = state?.dimensions === 2 ? "Right drag to pan" : "Right drag to orbit · Middle drag to pan";
  element("hint").textContent = `${tools[brush.tool].hint} · ${camera} · Wheel to zoom · ? for help`;
  pointer.refresh();
}

function sendOverlays(): void {
  const overlays = readForm(overlayForm);
  remember("overlays", overlays);
  chunks.setOverlays(overlays);
  link.send({ type: "overlays", samples: overlays.samples === true, crossings: overlays.crossings === true });
  viewport.redraw();
}

function showState(next: DocumentState): void {
  const before = state;
  state = next;
  chunks.setState(next);
  palette.setMaterials(next.materials);
  files.setState(next);
  for (const [name, enabled] of Object.entries({ undo: next.canUndo, redo: next.canRedo })) {
    document.querySelector(`[data-command=${name}]`)?.toggleAttribute("disabled", !enabled);
  }
  if (!viewForm.querySelector(":active")) writeForm(viewForm, next.view);
  if (before?.id === next.id) return;

  document.body.dataset.dimensions = String(next.dimensions);
  needsFraming = !viewport.open(next);
  lastEdit = "";
  sendBrush();
  sendOverlays();
}

function receive(frame: Frame): void {
  if (frame.state && JSON.stringify(frame.state) !== JSON.stringify(state)) showState(frame.state);
  if (!state) return;

  const shape = frame.meshes.filter((mesh) => mesh.key === "stencil");
  if (shape.length > 0) stencil.setShape(shape, frame.stencilOffset, state);
  for (const mesh of frame.meshes) if (mesh.key !== "stencil") chunks.replace(mesh);
  if (frame.acknowledged !== undefined) {
    stencil.moveTo(pointer.isOver ? frame.cursor : undefined);
    pointer.acknowledge(frame.acknowledged);
  }

  remaining = frame.remaining;
  if (frame.state || frame.meshes.length > shape.length) viewport.setExtent(chunks.extent);
  if (needsFraming) viewport.frameAll(chunks.landmarks);
  needsFraming &&= remaining > 0;
  if (frame.error ?? frame.notice) toast(frame.error ?? frame.notice ?? "", frame.error !== undefined);
  if (frame.editMilliseconds !== undefined) lastEdit = ` · last edit ${frame.editMilliseconds.toFixed(1)} ms`;
  element("status").textContent = `${grouped.format(chunks.triangles)} triangles · ${grouped.format(chunks.count)} chunks${lastEdit}`;
  viewport.showGrid(chunks.triangles < 2000);
  viewport.redraw();
}

function toggle(label: string, key: string, form: HTMLFormElement, name: string): Command {
  return { label, keys: [key], run: () => changeForm(form, (values) => ({ [name]: !values[name] })) };
}

function resize(label: string, key: string, direction: number): Command {
  const step = (radius: number) => radius + direction * (radius + direction / 4 > 8 ? 2 : radius + direction / 4 > 3 ? 1 : 0.5);
  return { label, keys: [key], run: () => changeForm(brush.form, ({ radius }) => ({ radius: step(Number(radius)) })) };
}

function nextStyle({ style }: Settings): Settings {
  const styles = ["sharp", "smooth", "midpoint", "blocks"];
  return { style: styles[styles.indexOf(String(style)) + 1] ?? "sharp" };
}

viewport.scene.add(chunks.root, stencil.root);
writeForm(overlayForm, recall<Settings>("overlays") ?? {});
overlayForm.addEventListener("input", sendOverlays);
viewForm.addEventListener("input", () => {
  writeForm(viewForm, {});
  link.send({ type: "view", ...readForm(viewForm) });
});

bindCommands({
  ...Object.fromEntries(
    Object.entries(tools).map(([tool, { label, key }]) => [tool, { label, keys: [key], run: () => brush.choose(tool as Tool) }]),
  ),
  smaller: resize("Smaller brush", "[", -1),
  larger: resize("Larger brush", "]", 1),
  turn: { label: "Turn the stencil", keys: ["R"], run: () => changeForm(brush.form, ({ turn }) => ({ turn: (Number(turn) + 15) % 360 })) },
  blocks: toggle("Blocks or round voxels", "B", brush.form, "blocks"),
  snap: toggle("Snap to grid", "X", brush.form, "snap"),
  material: { label: "Eraser and materials", keys: [..."0123456789"], run: (key) => palette.choose(Number(key)) },
  style: { label: "Next mesh style", keys: ["M"], run: () => changeForm(viewForm, nextStyle) },
  wireframe: toggle("Wireframe", "W", overlayForm, "wireframe"),
  dots: toggle("Voxel samples", "V", overlayForm, "samples"),
  crossings: toggle("Crossings and normals", "N", overlayForm, "crossings"),
  borders: toggle("Chunk borders", "K", overlayForm, "borders"),
  frame: { label: "Frame all", keys: ["A", "HOME"], run: () => viewport.frameAll(chunks.landmarks) },
  tilt: { label: "Tilt to see the walls", keys: ["T"], run: () => viewport.toggleTilt() },
  undo: { label: "Undo", keys: ["Ctrl+Z"], run: () => link.send({ type: "command", name: "undo" }) },
  redo: { label: "Redo", keys: ["Ctrl+Y", "Ctrl+Shift+Z"], run: () => link.send({ type: "command", name: "redo" }) },
  tidy: {
    label: "Keep the largest piece, and those on the floor of the bounds",
    keys: [],
    run: () => link.send({ type: "command", name: "removeFloating" }),
  },
  new: { label: "Start a 2D or 3D terrain", keys: [], run: () => files.create() },
  samples: { label: "Open a sample scene", keys: [], run: () => files.browseSamples() },
  open: { label: "Open, or drop a file", keys: ["Ctrl+O"], run: () => files.pick() },
  save: { label: "Save", keys: ["Ctrl+S"], run: () => files.save() },
  export: { label: "Export", keys: ["Ctrl+E"], run: () => files.export() },
  help: { label: "This sheet", keys: ["?", "F1"], run: () => ask("help-dialog") },
});

// For the browser tests and the latency benchmark.
Object.assign(globalThis, {
  isocarve: {
    latencies: pointer.latencies,
    renderer: viewport.renderer,
    ping: () => pointer.ping(),
    isIdle: () => state !== undefined && pointer.isIdle && remaining === 0,
  },
});
