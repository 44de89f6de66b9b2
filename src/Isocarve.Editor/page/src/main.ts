import "./style.css";
import { Vector3 } from "three";
import { BrushPanel, tools } from "./brush";
import { Chunks } from "./chunks";
import { ask, changeForm, element, linkSliders, readForm, recall, remember, toast, writeForm } from "./dom";
import { Files } from "./files";
import { Keyboard } from "./keyboard";
import { Link } from "./link";
import { Palette } from "./palette";
import { Pointer } from "./pointer";
import type { CommandName, DocumentState, Frame, Point, Settings, Tool } from "./protocol";
import { RegionPanel } from "./region";
import { bindCommands, type Command } from "./shortcuts";
import { Stencil } from "./stencil";
import { Viewport } from "./viewport";

/** How often the server hears of a moving camera, in milliseconds. */
const CAMERA_PAUSE = 200;

linkSliders();
const link = new Link(receive);
const viewport = new Viewport(cameraMoved);
const { camera } = viewport;
const chunks = new Chunks();
const stencil = new Stencil();
const region = new RegionPanel(link);
const files = new Files(link);
const brush = new BrushPanel(sendBrush);
const palette = new Palette(link, (byUser) => (byUser && !brush.usesMaterial ? brush.choose("fill") : sendBrush()));
const pointer = new Pointer(viewport, link, () => brush.sculpts);
const viewForm = element<HTMLFormElement>("view");
const overlayForm = element<HTMLFormElement>("overlays");

let state: DocumentState | undefined;
let needsFraming = false;
let remaining = 0;
let lastEdit = "";
let cameraTimer = 0;
let lastCursor: Point | undefined;
const grouped = new Intl.NumberFormat("en");

function sendBrush(): void {
  const { settings, tool } = brush;
  const erases = tool === "carve" || tool === "erode" || tool === "cut";
  const slice = state?.dimensions === 3 && typeof settings.slice === "number" ? settings.slice : undefined;
  if (brush.form.checkValidity()) link.send({ type: "brush", ...settings, material: palette.chosen });
  stencil.setColor(erases ? 0xff6b5e : brush.usesMaterial ? (palette.chosenColor ?? 0xff6b5e) : 0x6fd3ff);
  if (chunks.look.sliceAt(slice)) viewport.setExtent(chunks.extent);
  showHint();
  pointer.refresh();
}

function showHint(): void {
  const orbiting = state?.dimensions === 2 ? "Right drag to pan" : "Right drag to orbit · Middle drag to pan";
  const moving = camera.isFlying ? "W A S D to fly · Right drag to look" : `${orbiting} · Wheel to zoom`;
  element("hint").textContent = `${tools[brush.tool].hint} · ${moving} · ? for help`;
  document.querySelector("[data-command=fly]")?.setAttribute("aria-pressed", String(camera.isFlying));
}

function cameraMoved(): void {
  cameraTimer ||= setTimeout(() => {
    link.send({ type: "camera", position: camera.lens.position, target: camera.target });
    cameraTimer = 0;
    showHint();
  }, CAMERA_PAUSE);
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
  region.setState(next);
  for (const [name, enabled] of Object.entries({ undo: next.canUndo, redo: next.canRedo })) {
    document.querySelector(`[data-command=${name}]`)?.toggleAttribute("disabled", !enabled);
  }
  if (!viewForm.querySelector(":active, [type=number]:focus")) writeForm(viewForm, next.view);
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
  if (shape.length > 0) stencil.setShape(shape, state);
  for (const mesh of frame.meshes) if (mesh.key !== "stencil") chunks.replace(mesh);
  region.show(frame.region, brush.settings, state.dimensions === 2);
  if (frame.picked) pickUp(frame.picked);
  if (frame.acknowledged !== undefined) {
    lastCursor = frame.cursor ?? lastCursor;
    stencil.moveTo(pointer.isOver ? frame.cursor : undefined);
    pointer.acknowledge(frame.acknowledged);
  }

  remaining = frame.remaining;
  const isEmpty = chunks.count === 0 && remaining === 0;
  element("empty").hidden = !isEmpty;
  if (needsFraming && isEmpty && !brush.usesMaterial) brush.choose("fill");
  if (frame.state || frame.meshes.length > shape.length) viewport.setExtent(chunks.extent);
  if (needsFraming) camera.frameAll(chunks.landmarks);
  needsFraming &&= remaining > 0;
  if (frame.error ?? frame.notice) toast(frame.error ?? frame.notice ?? "", frame.error !== undefined);
  if (frame.editMilliseconds !== undefined) lastEdit = ` · last edit ${frame.editMilliseconds.toFixed(1)} ms`;
  element("status").textContent = `${grouped.format(chunks.triangles)} triangles · ${grouped.format(chunks.count)} chunks${lastEdit}`;
  viewport.showGrid(chunks.triangles < 2000);
  viewport.redraw();
}

function pickUp(material: number): void {
  brush.resume();
  palette.choose(material);
}

function send(name: CommandName): void {
  link.send({ type: "command", name });
}

function onServer(label: string, name: CommandName, ...keys: string[]): Command {
  return { label, keys, run: () => send(name) };
}

function view(label: string, key: string, axis: Vector3): Command {
  return { label, keys: [key], run: () => state?.dimensions === 3 && camera.lookAlong(axis) };
}

function turn(): void {
  if (brush.tool === "select" || brush.tool === "paste") send("turn");
  else changeForm(brush.form, (values) => ({ turn: (Number(values.turn) + 15) % 360 }));
}

function move(): void {
  send("cut");
  brush.choose("paste");
}

/** Slices a little under where the pointer last was. */
function toggleSlice(): void {
  element<HTMLDetailsElement>("guides").open = true;
  changeForm(brush.form, ({ slice }) => ({ slice: slice === undefined ? Math.round(lastCursor?.y ?? 0) - 2 : "" }));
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

viewport.scene.add(chunks.root, stencil.root, region.root);
camera.findGround = (caster) => chunks.findGround(caster);
new Keyboard(viewport.canvas, camera, pointer);
for (const form of document.querySelectorAll("aside form")) form.addEventListener("submit", (event) => event.preventDefault());
writeForm(overlayForm, recall<Settings>("overlays") ?? {});
overlayForm.addEventListener("input", sendOverlays);
viewForm.addEventListener("input", () => {
  writeForm(viewForm, {});
  if (viewForm.checkValidity()) link.send({ type: "view", ...readForm(viewForm) });
});

bindCommands({
  ...Object.fromEntries(
    Object.entries(tools).map(([tool, { label, key }]) => [tool, { label, keys: [key], run: () => brush.choose(tool as Tool) }]),
  ),
  smaller: resize("Smaller brush", "[", -1),
  larger: resize("Larger brush", "]", 1),
  turn: { label: "Turn the stencil, selection or stamp", keys: ["R"], run: turn },
  mirror: onServer("Mirror the selection or stamp", "mirror", "Z"),
  copy: onServer("Copy the selection", "copy", "Ctrl+C"),
  move: { label: "Move the selection", keys: ["Ctrl+X"], run: move },
  delete: onServer("Delete the selection", "delete", "DELETE", "BACKSPACE"),
  keepStamp: onServer("Keep it as a stamp", "keepStamp"),
  stampFile: { label: "Stamp a file", keys: [], run: () => files.pick(true) },
  cancel: { label: "Cancel a stroke or selection", keys: ["ESCAPE"], run: () => pointer.cancel() },
  blocks: toggle("Blocks or round voxels", "B", brush.form, "blocks"),
  snap: toggle("Snap to grid", "X", brush.form, "snap"),
  material: { label: "Eraser and materials", keys: [..."0123456789"], run: (key) => palette.choose(Number(key)) },
  style: { label: "Next mesh style", keys: ["M"], run: () => changeForm(viewForm, nextStyle) },
  wireframe: toggle("Wireframe", "W", overlayForm, "wireframe"),
  dots: toggle("Voxel samples", "V", overlayForm, "samples"),
  crossings: toggle("Crossings and normals", "N", overlayForm, "crossings"),
  borders: toggle("Chunk borders", "K", overlayForm, "borders"),
  frame: { label: "Frame all", keys: ["A", "HOME"], run: () => camera.frameAll(chunks.landmarks) },
  top: view("View from the top", ",", new Vector3(0, 1, 0)),
  front: view("View from the front", ".", new Vector3(0, 0, 1)),
  side: view("View from the side", "/", new Vector3(1, 0, 0)),
  fly: { label: "Fly, or stop", keys: ["Y"], run: () => camera.toggleFlying() },
  zoomIn: { label: "Zoom in", keys: ["+", "="], run: () => camera.zoom(1) },
  zoomOut: { label: "Zoom out", keys: ["-"], run: () => camera.zoom(-1) },
  slice: { label: "Slice at the pointer", keys: ["\\"], run: toggleSlice },
  tilt: { label: "Tilt to see the walls", keys: ["T"], run: () => camera.toggleTilt() },
  panel: { label: "Show or hide the settings", keys: [], run: () => document.body.classList.toggle("with-panel") },
  undo: onServer("Undo", "undo", "Ctrl+Z"),
  redo: onServer("Redo", "redo", "Ctrl+Y", "Ctrl+Shift+Z"),
  tidy: onServer("Keep the largest piece, and those on the floor of the bounds", "removeFloating"),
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
    camera,
    ping: () => pointer.ping(),
    isIdle: () => state !== undefined && pointer.isIdle && remaining === 0 && cameraTimer === 0,
  },
});
