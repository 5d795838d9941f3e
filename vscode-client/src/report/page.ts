// A report as a web page. Every string from the server goes through `html`, which escapes it.
import type { Report, Section, Trace } from "../protocol";

export interface Resources {
  style: string;
  script: string;
  /** Only the two resources above carry it, so nothing else can load or run. */
  nonce: string;
}

export class Markup {
  constructor(readonly text: string) {}
}

type Piece = string | number | Markup | Markup[];

function render(piece: Piece): string {
  if (Array.isArray(piece)) return piece.map(render).join("");
  if (piece instanceof Markup) return piece.text;
  return String(piece).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(template: TemplateStringsArray, ...pieces: Piece[]): Markup {
  return new Markup(String.raw({ raw: template }, ...pieces.map(render)));
}

export function page(report: Report, resources: Resources): string {
  const body = html`<main data-id="${report.id ?? resources.nonce}"><h1>${report.title}</h1>${report.sections.map(section)}
${report.pending ? html`<p class="pending" role="status">Working out the rest…</p>` : ""}</main>`;
  return shell(report.title, body, resources);
}

export function shell(title: string, body: Markup, { style, script, nonce }: Resources): string {
  const policy =
    `default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'; ` +
    "base-uri 'none'; form-action 'none'";
  return html`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" nonce="${nonce}" href="${style}">
<title>${title}</title>
</head>
<body>
${body}
<script nonce="${nonce}" src="${script}"></script>
</body>
</html>`.text;
}

function section({ heading, paragraphs, trace }: Section, index: number): Markup {
  return html`<section>
${heading ? html`<h2>${heading}</h2>` : ""}
${prose(paragraphs)}
${trace ? timeline(trace, index) : ""}
</section>`;
}

const MARKERS = { ul: /^- /, ol: /^\d+\. / };

/** Each run of paragraphs that begin with "- " is a list, and with "1. " a numbered one. */
function prose(paragraphs: string[]): Markup[] {
  const listAt = (index: number) =>
    (["ul", "ol"] as const).find((tag) => MARKERS[tag].test(paragraphs[index] ?? ""));
  return paragraphs.map((text, index) => {
    const tag = listAt(index);
    if (!tag) return html`<p>${text}</p>`;
    const open = listAt(index - 1) === tag ? "" : html`<${tag}>`;
    const close = listAt(index + 1) === tag ? "" : html`</${tag}>`;
    const item = text.replace(MARKERS[tag], "");
    if (tag === "ul") return html`${open}<li>${item}</li>${close}`;
    return html`${open}<li value="${Number.parseInt(text, 10)}">${item}</li>${close}`;
  });
}

/** Variables and atoms down, steps across. Steps count from 1, as in the server's sentences. */
function timeline(trace: Trace, index: number): Markup {
  const id = `caption-${index}`;
  const { atoms, steps, mark, caption, free = [], variables = [], values = [] } = trace;
  const number = (step: number) => trace.numbers?.[step] ?? step + 1;
  const marked = (step: number) => (step === mark ? "marked" : "");
  const headers = steps.map(
    (_, step) =>
      html`<th scope="col" class="${marked(step)}" aria-current="${step === mark ? "step" : "false"}"
        aria-label="Step ${number(step)}">${number(step)}</th>`,
  );

  /** `valueAt` gives undefined where any value will do. */
  function row(name: string, isAtom: boolean, valueAt: (step: number) => string | undefined) {
    const cells = steps.map((_, step) => {
      if (step === mark && trace.stuck?.includes(name)) {
        return html`<td class="stuck marked"
          aria-label="No value of ${name} will do at step ${number(step)}">?</td>`;
      }
      const value = valueAt(step);
      const changed = step === 0 || value !== valueAt(step - 1);
      const look = isAtom ? value : `value${changed ? " changed" : ""}`;
      const claim = value === undefined ? "does not matter" : `is ${value}`;
      return html`<td class="${value === undefined ? "free" : `${look}`} ${marked(step)}"
        aria-label="${name} ${claim} at step ${number(step)}">${isAtom ? "" : (value ?? "")}</td>`;
    });
    return html`<tr><th scope="row">${name}</th>${cells}</tr>`;
  }

  const truths = steps.map((step) => new Set(step));
  const valuations = values.map((step) => new Map(Object.entries(step)));
  const named = (name: string) =>
    variables.includes(name)
      ? row(name, false, (step) => valuations[step]?.get(name))
      : row(name, true, (step) =>
          free[step]?.includes(name) ? undefined : `${truths[step]?.has(name)}`,
        );
  const groups = Object.entries(trace.groups ?? {}).map(
    ([heading, names]) =>
      html`<tbody><tr class="heading"><th scope="rowgroup">${heading}</th>${steps.map(
        (_, step) => html`<td class="${marked(step)}"></td>`,
      )}</tr>${names.map(named)}</tbody>`,
  );
  const body = groups.length ? groups : html`<tbody>${[...variables, ...atoms].map(named)}</tbody>`;
  const note =
    trace.marked && mark !== null ? html`<strong>Step ${mark + 1}: ${trace.marked}.</strong> ` : "";
  // An excerpt from a longer run has no beginning to play from.
  const play = trace.numbers?.length
    ? ""
    : html`<button class="link" data-section="${index}">Play this run</button>`;
  return html`<figure>
<div class="scroller"><table role="grid" aria-readonly="true" aria-labelledby="${id}">
<thead><tr><th scope="col">${trace.unit ?? "step"}</th>${headers}</tr></thead>
${body}
</table></div>
<figcaption id="${id}">${note}${caption}</figcaption>${play}
</figure>`;
}
