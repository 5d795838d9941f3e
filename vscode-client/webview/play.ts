// The play panel's script: it draws what the extension sends, and tells it what the user does.
import * as page from "../src/play/page";
import type { Action, Change, Row, Shown, View } from "../src/play/protocol";
import { html, type Markup } from "../src/report/page";
import { enableKeyboard } from "./grid";

declare function acquireVsCodeApi(): { postMessage(action: Action): void };

const extension = acquireVsCodeApi();
const KEYS: Record<string, string> = { n: "step", b: "back", u: "undo", o: "open" };
const drawn = new Map<string, string>();
let view: View | undefined;
let place: page.Place = { row: 0, step: 0 };

const part = (id: string) => document.getElementById(id) as HTMLElement;
const change = (change: Change) => extension.postMessage({ do: "change", change });
const cellAt = ({ row, step }: page.Place) =>
  document.querySelector<HTMLTableCellElement>(`td[data-row="${row}"][data-step="${step}"]`);

/** Leaves an unchanged part alone, with its focus, and says whether it changed. */
function draw(id: string, { text }: Markup): boolean {
  if (drawn.get(id) === text) return false;
  drawn.set(id, text);
  part(id).innerHTML = text;
  return true;
}

function show(shown: Shown): void {
  const before = view;
  const focused = document.activeElement;
  view = shown.view;
  document.body.classList.toggle("stale", shown.stale);
  document.body.setAttribute("aria-busy", `${shown.busy}`);
  const enabled = { back: (view?.length ?? 0) > 1, undo: shown.canUndo };
  for (const [name, on] of Object.entries(enabled)) {
    document.querySelector(`[data-do="${name}"]`)?.setAttribute("aria-disabled", `${!on}`);
  }
  draw("verdict", page.verdict(shown));
  draw("notes", view ? page.notes(view) : html``);
  draw("pending", view ? page.pending(view) : html``);
  const redrawn = draw("table", view ? page.table(view) : html``);
  if (!view) return;
  const steps = page.shownSteps(view);
  const last = steps.at(-1) ?? 0;
  const other = view.title !== before?.title || view.first !== before.first;
  const moved = other || view.length !== before?.length;
  const failure = other && steps.find((step) => step === view?.verdict.step);
  const step = moved ? (typeof failure === "number" ? failure : last) : place.step;
  const at = step - view.first;
  const wrong = view.rows.findIndex(({ cells }) => /stuck|refused/.test(`${cells[at]?.state}`));
  place = { row: other && wrong >= 0 ? wrong : Math.min(place.row, view.rows.length - 1), step };
  if (redrawn) enableKeyboard(part("table").firstElementChild as HTMLTableElement, cellAt(place));
  select(place);
  if (other) cellAt(place)?.scrollIntoView({ block: "nearest" });
  if (moved) bringIntoView();
  if (redrawn && document.hasFocus() && (focused === document.body || !focused?.isConnected)) {
    cellAt(place)?.focus({ preventScroll: true });
  }
}

/** The last column and the footer speak of the selected step. */
function select(wanted: page.Place): void {
  if (!view) return;
  place = wanted;
  for (const cell of document.querySelectorAll<HTMLElement>("[data-step]")) {
    cell.classList.toggle("selected", cell.dataset.step === `${place.step}`);
  }
  for (const why of document.querySelectorAll<HTMLElement>("[data-why]")) {
    const cell = view.rows[Number(why.dataset.why)]?.cells[place.step - view.first];
    why.title = why.textContent = cell?.state === "unjudged" ? "" : (cell?.why ?? "");
    why.dataset.state = cell?.state;
  }
  part("why")?.replaceChildren(`at step ${place.step + 1}`);
  draw("cell", page.detail(view, place));
}

/** The first and the last column stay put, and may be covering the selected one. */
function bringIntoView(): void {
  const header = document.querySelector("thead .selected");
  const [left, own, right] = [header?.parentElement?.firstElementChild, header, part("why")].map(
    (cell) => cell?.getBoundingClientRect(),
  );
  if (!left || !own || !right) return;
  part("table").scrollLeft +=
    Math.max(own.right - right.left, 0) + Math.min(own.left - left.right, 0);
}

function placeOf(target: EventTarget | null): page.Place | undefined {
  const { row, step } = (target as HTMLElement | null)?.dataset ?? {};
  return step ? { row: row ? Number(row) : place.row, step: Number(step) } : undefined;
}

/** A Boolean flips. Anything else gets a field, which starts with `typed` if there is that. */
function edit(typed?: string): void {
  const { step } = place;
  const row = view?.rows[place.row];
  const cell = view && row?.cells[step - view.first];
  if (!row || !cell || cell.state === "opposed") return;
  const set = (value: string) => change({ kind: "set", step, name: row.name, value });
  if (row.kind === "boolean") {
    set(`${cell.value !== "true"}`);
    return;
  }
  const allowed = cell.state === "forced" ? [cell.value ?? ""] : cell.options;
  const field = row.kind === "set" ? listOf(row, allowed) : document.createElement("input");
  field.value = typed ?? cell.value ?? row.values?.[0] ?? "";
  field.ariaLabel = `${row.name} at step ${step + 1}: ${row.type}`;
  open(field, set);
  if (field instanceof HTMLInputElement && !typed) field.select();
}

function listOf({ values = [] }: Row, allowed?: string[]): HTMLSelectElement {
  const list = document.createElement("select");
  list.size = Math.max(Math.min(values.length, 12), 2);
  for (const value of values) {
    const fits = allowed?.includes(value) ?? true;
    list.add(new Option(fits ? value : `${value} (ruled out)`, value));
    list.lastElementChild?.classList.toggle("out", !fits);
  }
  return list;
}

function open(field: HTMLInputElement | HTMLSelectElement, set: (value: string) => void): void {
  const [before, at] = [field.value, cellAt(place)?.getBoundingClientRect()];
  const list = field instanceof HTMLSelectElement;
  field.className = "field";
  document.body.append(field);
  field.style.left = `${Math.min(at?.left ?? 0, innerWidth - field.offsetWidth - 8)}px`;
  field.style.top = `${Math.min(at?.top ?? 0, innerHeight - field.offsetHeight - 8)}px`;
  const close = (keep: boolean) => {
    field.onblur = null;
    field.remove();
    if (keep && field.value.trim()) set(field.value);
  };
  const leave = (keep: boolean) => {
    close(keep);
    cellAt(place)?.focus({ preventScroll: true });
  };
  // What was typed is not lost by a click elsewhere.
  field.onblur = () => close(!list && field.value !== before);
  field.onclick = ({ target }) => target instanceof HTMLOptionElement && leave(true);
  field.onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    leave(event.key === "Enter");
  };
  field.focus();
}

function press({ dataset, ariaDisabled }: HTMLElement): void {
  const { do: action, rule, first, back } = dataset;
  if (ariaDisabled === "true") return;
  if (rule) extension.postMessage({ do: "reveal", rule: Number(rule) });
  else if (first) extension.postMessage({ do: "scroll", first: Number(first) });
  else if (back) change({ kind: "back", step: Number(back) });
  else if (action === "step" || action === "back") change({ kind: action });
  else extension.postMessage({ do: action } as Action);
}

addEventListener("message", ({ data }) => show(data));
addEventListener("focusin", ({ target }) => {
  const wanted = placeOf(target);
  if (!wanted) return;
  select(wanted);
  bringIntoView();
});
addEventListener("click", ({ target }) => {
  if (target instanceof HTMLButtonElement) press(target);
  else if (target === cellAt(place)) edit();
});
addEventListener("keydown", (event) => {
  const { key, target } = event;
  const inField = (target as HTMLElement).className === "field";
  if (inField || event.altKey || event.ctrlKey || event.metaKey) return;
  const row = target === cellAt(place) ? view?.rows[place.row] : undefined;
  const button = document.querySelector<HTMLElement>(`[data-do="${KEYS[key.toLowerCase()]}"]`);
  if (button) press(button);
  else if (row && (key === " " || key === "Enter")) edit();
  else if (row?.kind === "number" && /^[-\d.]$/.test(key)) edit(key);
  else if (row && (key === "Delete" || key === "Backspace")) {
    change({ kind: "set", step: place.step, name: row.name });
  } else return;
  event.preventDefault();
});
extension.postMessage({ do: "ready" });
