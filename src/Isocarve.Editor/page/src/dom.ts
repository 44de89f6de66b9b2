import type { Settings } from "./protocol";

export function element<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found as T;
}

/** Children that are strings become text, never markup. */
export function create<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]>,
  ...children: (Node | string)[]
) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function fields(form: HTMLFormElement): HTMLInputElement[] {
  return [...form.querySelectorAll<HTMLInputElement>("input[name], select[name]")];
}

/** A form's values by name. Numbers are numbers, and empty fields are left out. */
export function readForm(form: HTMLFormElement): Settings {
  const values: Settings = {};
  for (const { name, type, value, checked } of fields(form)) {
    if (type === "checkbox") values[name] = checked;
    else if (value !== "" && (type !== "radio" || checked)) values[name] = Number.isNaN(Number(value)) ? value : Number(value);
  }
  return values;
}

export function writeForm(form: HTMLFormElement, values: Settings): void {
  for (const field of fields(form)) {
    const value = values[field.name];
    if (value !== undefined && field.type === "checkbox") field.checked = value === true;
    else if (value !== undefined && field.type === "radio") field.checked = field.value === String(value);
    else if (value !== undefined) field.value = String(value);
    const slider = field.parentElement?.querySelector<HTMLInputElement>("[type=range]");
    if (slider && field.value !== "") slider.value = field.value;
  }
}

/** A slider has no name: it sets the number beside it, which can also be typed. */
export function linkSliders(): void {
  for (const slider of document.querySelectorAll<HTMLInputElement>("[type=range]")) {
    slider.addEventListener("input", () => Object.assign(slider.nextElementSibling ?? {}, { value: slider.value }));
  }
}

/** Whether a key belongs to the field that has the focus. A number leaves most letters to the commands. */
export function isTyping(event: KeyboardEvent): boolean {
  const field = document.activeElement;
  if (document.querySelector("dialog[open]")) return true;
  if (event.ctrlKey || event.metaKey) return field?.matches("[type=text]") === true && event.key !== "s";
  if (field?.matches("[type=number]")) return !/^([a-z[\]?]|Escape)$/i.test(event.key);
  return field?.matches("[type=text], select") === true;
}

/** Changes a form as the user would. */
export function changeForm(form: HTMLFormElement, change: (values: Settings) => Settings): void {
  writeForm(form, change(readForm(form)));
  form.dispatchEvent(new Event("input"));
}

/** Shows a dialog, and gives the value of the button that closed it, or "" if it was cancelled. */
export function ask(id: string): Promise<string> {
  const dialog = element<HTMLDialogElement>(id);
  dialog.returnValue = "";
  for (const cancel of dialog.querySelectorAll<HTMLElement>("[data-close]")) cancel.onclick = () => dialog.close();
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}

export function formIn(id: string): HTMLFormElement {
  return element(id).firstElementChild as HTMLFormElement;
}

let toastTimer = 0;

export function toast(text: string, isError = false): void {
  const box = Object.assign(element("toast"), { textContent: text, hidden: text === "", className: isError ? "error" : "" });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => box.setAttribute("hidden", ""), 2500 + 60 * text.length);
}

/** What this tab keeps across a reload. */
export function remember(key: string, value: unknown): void {
  sessionStorage.setItem(key, JSON.stringify(value));
}

export function recall<T>(key: string): T | undefined {
  return JSON.parse(sessionStorage.getItem(key) ?? "null") ?? undefined;
}
