// A played run as parts of a web page. As in a report, every string goes through `html`.
import { html, type Markup } from "../report/page";
import type { Cell, Row, Shown, View } from "./protocol";

export interface Place {
  row: number;
  step: number;
}

const button = (action: string, label: string, tip: string, key = "") =>
  html`<button data-do="${action}" title="${tip}${key ? ` (${key})` : ""}"
    aria-keyshortcuts="${key}">${label}</button>`;

const sample = (look: string, label: string) =>
  html`<span><span class="sample ${look}"></span>${label}</span>`;

/** The parts that never change. The script fills the others. */
export const FRAME = html`<div role="toolbar" aria-label="Run">
<span>${button("step", "Step", "Add a step", "N")}${button("back", "Back", "Take the last step back", "B")}${button("undo", "Undo", "Undo the last change", "U")}</span>
<span>${button("open", "Open…", "Open a finding, an example or a recorded run", "O")}${button("accept", "Save as @accept", "Save a test: this run must be allowed")}${button("reject", "Save as @reject", "Save a test: this run must be forbidden")}</span>
</div>
<div id="notes"></div>
<div class="scroller" id="table"></div>
<p class="legend">${sample("true", "input, or forced")}${sample("true loose", "free")}${sample("set", "set by you")}<span>Click a cell or press Space to set it. Delete unsets it.</span></p>
<footer><div id="verdict" role="status"></div><div id="pending"></div><div id="cell"></div></footer>`;

export function notes(view: View): Markup {
  const title = view.title ? html`<h1>${view.title}</h1>` : "";
  return html`${title}${view.notes.map((note) => html`<p>${note}</p>`)}${paging(view)}`;
}

export function shownSteps({ first, length, rows }: View): number[] {
  return Array.from({ length: rows[0]?.cells.length ?? length - first }, (_, at) => first + at);
}

function paging(view: View): Markup | string {
  const count = shownSteps(view).length;
  if (count === view.length) return "";
  const link = (first: number, label: string) =>
    html` <button class="link" data-first="${first}">${label}</button>`;
  const earlier = view.first > 0 ? link(Math.max(view.first - count, 0), "Earlier") : "";
  const later = view.first + count < view.length ? link(view.first + count, "Later") : "";
  return html`<p>Steps ${view.first + 1} to ${view.first + count} of ${view.length}.${earlier}${later}</p>`;
}

/** Its last column is filled by the script, for the step that has the focus. */
export function table(view: View): Markup {
  const steps = shownSteps(view);
  const marked = (step: number) => (step === view.verdict.step ? "marked" : "");
  const headers = steps.map(
    (step) =>
      html`<th scope="col" class="${marked(step)}" data-step="${step}"
        aria-label="Step ${step + 1}">${step + 1}</th>`,
  );

  function row(own: Row, index: number): Markup {
    const cells = own.cells.map((cell, at) => {
      const step = view.first + at;
      const changed = cell.value !== own.cells[at - 1]?.value ? "changed" : "";
      const drawn = own.kind === "boolean" && cell.value ? cell.value : `value ${changed}`;
      const state = cell.state === "free" ? "loose" : cell.state;
      const text = own.kind === "boolean" ? "" : (cell.value ?? "");
      const doubt = !cell.value && ["stuck", "undecided"].includes(cell.state) ? "?" : "";
      const label = sentence(own, cell, step);
      return html`<td class="${drawn} ${state} ${cell.set ? "set" : ""} ${marked(step)}" data-row="${index}"
        data-step="${step}" title="${label}" aria-label="${label}">${text}${doubt}</td>`;
    });
    return html`<tr><th scope="row" title="${own.type}">${own.name}</th>${cells}<td class="why" data-why="${index}"></td></tr>`;
  }

  const groups = [...new Set(view.rows.map(({ group }) => group))].map(
    (group) =>
      html`<tbody><tr class="heading"><th scope="rowgroup">${group}</th>${steps.map(
        (step) => html`<td class="${marked(step)}" data-step="${step}"></td>`,
      )}<td class="why" ${group === "inputs" ? "" : html`id="why"`}></td></tr>${view.rows.flatMap(
        (own, index) => (own.group === group ? [row(own, index)] : []),
      )}</tbody>`,
  );
  return html`<table role="grid" aria-label="The run">
<thead><tr><th scope="col">step</th>${headers}<th scope="col" class="why" aria-label="Why"></th></tr></thead>${groups}</table>`;
}

function sentence({ name }: Row, { value, why, set }: Cell, step: number): string {
  const said = `${name} ${value === undefined ? "has no value" : `is ${value}`} at step ${step + 1}`;
  return `${said}${set ? ", set by you" : ""}.${why ? ` ${why.charAt(0).toUpperCase()}${why.slice(1)}.` : ""}`;
}

function links(view: View, rules: number[]): Markup[] {
  return rules.map(
    (rule) =>
      html`<button class="link" data-rule="${rule}" title="${view.rules[rule]?.text ?? ""}">${view.rules[rule]?.name ?? ""}</button> `,
  );
}

export function verdict({ view, notice, stale }: Shown): Markup {
  const said = notice
    ? html`<p class="notice ${notice.error ? "bad" : ""}">${notice.text}</p>`
    : "";
  if (!view) return html`${said}`;
  if (stale) return html`${said}<p class="notice">The table is for an earlier text.</p>`;
  const { state, message, rules, step } = view.verdict;
  const further = view.further
    ? html`<button class="link" data-do="further">Think longer</button>`
    : "";
  const failed = step !== undefined;
  return html`${said}<p class="verdict ${failed ? "bad" : state}">${message} ${failed && rules.length ? html`Go to ${links(view, rules)}` : ""}${further}</p>`;
}

/** What the focused cell is, with the rules behind it. */
export function detail(view: View, { row, step }: Place): Markup {
  const own = view.rows[row];
  const cell = own?.cells[step - view.first];
  const back =
    step + 1 < view.length
      ? html`<button class="link" data-back="${step}">Go back to step ${step + 1}</button>`
      : "";
  const rules = (cell?.rules ?? []).map(
    (rule) => html`<li>${links(view, [rule])}<code>${view.rules[rule]?.text ?? ""}</code></li>`,
  );
  const said = own && cell?.why ? `${sentence(own, cell, step)} ` : "";
  return said || back ? html`<p>${said}${back}</p><ul>${rules}</ul>` : html``;
}

export function pending(view: View): Markup {
  const items = view.pending.map(
    ({ rule, message }) => html`<li>${links(view, [rule])}${message}</li>`,
  );
  return items.length ? html`<h2>Pending after step ${view.length}</h2><ul>${items}</ul>` : html``;
}
