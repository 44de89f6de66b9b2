import { create, element, isTyping } from "./dom";

export interface Command {
  label: string;
  /** As shown to the user, such as "F" or "Ctrl+Z". The first is the one in tooltips. */
  keys: string[];
  run: (key: string) => void;
}

const gestures = [
  ["Use the tool", "Drag"],
  ["Use its opposite", "Shift+drag"],
  ["Orbit in 3D, pan in 2D", "Right drag"],
  ["Orbit, or tilt in 2D", "Alt+drag"],
  ["Pan", "Middle or Space+drag"],
  ["Zoom", "Wheel or pinch"],
  ["Move the pointer, and press it", "Arrows, Enter"],
  ["Orbit, pan", "Alt+arrows, Ctrl+arrows"],
  ["Move in flight", "W A S D, Q E"],
];

function keyOf(event: KeyboardEvent): string {
  // AltGr, which some layouts need for brackets, counts as Ctrl and Alt on Windows.
  const isCommand = (event.ctrlKey && !event.altKey) || event.metaKey;
  return (isCommand ? `Ctrl+${event.shiftKey ? "Shift+" : ""}` : "") + (event.key ?? "").toUpperCase();
}

/** Binds commands to their keys and buttons, and writes the tooltips and the help sheet from the same list. */
export function bindCommands(commands: Record<string, Command>): void {
  const shown = ({ keys }: Command) => (keys.length > 2 ? `${keys[0]} to ${keys.at(-1)}` : keys[0]);
  const describe = (name: string) =>
    commands[name]?.keys.length ? `${commands[name].label} (${shown(commands[name])})` : commands[name]?.label;
  for (const target of document.querySelectorAll<HTMLElement>("[data-command], [data-hint]")) {
    const { command, hint } = target.dataset;
    target.title = (command ?? hint ?? "").split(" ").map(describe).join(", ");
    if (command) target.addEventListener("click", () => commands[command]?.run(""));
  }

  const rows = [
    ...gestures,
    ...Object.values(commands).flatMap((command) => (command.keys.length ? [[command.label, shown(command)]] : [])),
  ];
  element("shortcuts").append(...rows.map(([label = "", key = ""]) => create("div", {}, create("dt", {}, label), create("dd", {}, key))));

  addEventListener("keydown", (event) => {
    const key = keyOf(event);
    const command = Object.values(commands).find(({ keys }) => keys.includes(key));
    if (!command || isTyping(event)) return;
    if (document.activeElement?.matches("[type=number]")) (document.activeElement as HTMLElement).blur();
    event.preventDefault();
    command.run(key);
  });
}
