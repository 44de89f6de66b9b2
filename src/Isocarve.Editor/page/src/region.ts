import * as THREE from "three";
import { create, element, readForm, writeForm } from "./dom";
import type { Link } from "./link";
import type { DocumentState, Region, Settings } from "./protocol";

const AXES = [new THREE.Vector3(1, 0, 0), new THREE.Vector3(0, 1, 0), new THREE.Vector3(0, 0, 1)] as const;

/** The selection, or the figure that is being dragged out: its shape in the scene, its sizes, and the fields to type them in. */
export class RegionPanel {
  readonly root = new THREE.Group();
  private readonly form = element<HTMLFormElement>("region");
  private readonly fill = new THREE.MeshBasicMaterial({ color: 0xffb454, transparent: true, opacity: 0.16, depthTest: false });
  private readonly line = new THREE.LineBasicMaterial({ color: 0xffb454, transparent: true, depthTest: false });
  private axis = 1;
  private shown = "";
  private stamps = "";

  constructor(private readonly link: Link) {
    this.form.addEventListener("change", () => this.form.checkValidity() && this.send());
  }

  show(region: Region | undefined, brush: Settings, isFlat: boolean): void {
    const figure = brush.tool === "ramp" ? "line" : brush.tool === "select" ? "box" : brush.figure;
    const description = JSON.stringify([region, figure, brush.radius]);
    if (description === this.shown) return;

    this.shown = description;
    for (const part of [...this.root.children]) (part.removeFromParent() as THREE.Mesh).geometry.dispose();
    element("sizes").hidden = !region;
    if (!region) return;

    const { from } = region;
    const size = new THREE.Vector3().copy(region.size);
    const sides = size.toArray().slice(0, isFlat ? 2 : 3);
    this.axis = region.axis;
    element("sizes").textContent = figure === "line" ? `${size.length().toFixed(1)} long, rising ${size.y}` : sides.join(" × ");

    // While the numbers are being typed, they are ahead of what the server has said.
    const numbers = { fromX: from.x, fromY: from.y, fromZ: from.z, sizeX: size.x, sizeY: size.y, sizeZ: size.z };
    if (!this.form.contains(document.activeElement)) writeForm(this.form, numbers);

    const geometry = figure === "line" ? along(size, Number(brush.radius)) : figure === "box" ? boxOf(size) : cylinderIn(size, this.axis);
    this.root.add(new THREE.Mesh(geometry, this.fill), new THREE.LineSegments(new THREE.EdgesGeometry(geometry, 30), this.line));
    this.root.position.copy(from).addScaledVector(size, 0.5);
  }

  /** Lists the kept stamps. */
  setState({ stamps }: DocumentState): void {
    if (this.stamps === JSON.stringify(stamps)) return;
    this.stamps = JSON.stringify(stamps);
    const button = (text: string, name: string, forget: boolean) =>
      create(
        "button",
        { type: "button", title: `${forget ? "Delete" : "Use"} ${name}`, onclick: () => this.link.send({ type: "stamp", name, forget }) },
        text,
      );
    element("stamps").replaceChildren(...stamps.flatMap((name) => [button(name, name, false), button("×", name, true)]));
  }

  private send(): void {
    const values = readForm(this.form);
    const point = (name: string) => ({ x: Number(values[`${name}X`]), y: Number(values[`${name}Y`]), z: Number(values[`${name}Z`]) });
    this.link.send({ type: "region", from: point("from"), size: point("size"), axis: this.axis });
  }
}

function boxOf({ x, y, z }: THREE.Vector3): THREE.BufferGeometry {
  return new THREE.BoxGeometry(Math.abs(x), Math.abs(y), Math.abs(z));
}

function along(travel: THREE.Vector3, radius: number): THREE.BufferGeometry {
  const turn = new THREE.Quaternion().setFromUnitVectors(AXES[1], travel.length() > 0 ? travel.clone().normalize() : AXES[1]);
  return new THREE.CylinderGeometry(radius, radius, travel.length(), 24).applyQuaternion(turn);
}

function cylinderIn(size: THREE.Vector3, axis: number): THREE.BufferGeometry {
  const side = (step: number) => Math.abs(size.getComponent((axis + step) % 3));
  const length = Math.max(side(0), 0.01);
  return along((AXES[axis] ?? AXES[1]).clone().multiplyScalar(length), Math.min(side(1), side(2)) / 2);
}
