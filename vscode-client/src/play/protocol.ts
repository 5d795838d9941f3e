// `ltlf.play` and its kin; see docs/protocol.md. Steps count from 0, and strings are plain text.
import type { Range } from "vscode-languageclient";

export type Change =
  | { kind: "step" }
  | { kind: "back"; step?: number }
  | { kind: "set"; step: number; name: string; value?: string };

export interface Cell {
  state: "input" | "opposed" | "forced" | "free" | "refused" | "stuck" | "undecided" | "unjudged";
  value?: string;
  /** The user chose this output. */
  set?: boolean;
  why?: string;
  /** Indices into `View.rules`, as everywhere. */
  rules?: number[];
  options?: string[];
}

export interface Row {
  name: string;
  group: string;
  kind: "boolean" | "set" | "number";
  type: string;
  values?: string[];
  cells: Cell[];
}

export interface View {
  run: unknown;
  version: number;
  title: string;
  length: number;
  /** The step of each row's first cell. */
  first: number;
  verdict: { state: string; message: string; rules: number[]; step?: number };
  notes: string[];
  rows: Row[];
  pending: { rule: number; message: string }[];
  rules: { name: string; text: string; range: Range }[];
  further: boolean;
}

export interface Source {
  label: string;
  detail: string;
  request: object;
}

/** From the panel's script to the extension. */
export type Action =
  | { do: "change"; change: Change }
  | { do: "scroll"; first: number }
  | { do: "reveal"; rule: number }
  | { do: "ready" | "undo" | "open" | "further" | "accept" | "reject" };

/** From the extension to the panel's script. */
export interface Shown {
  view?: View;
  /** The text has changed since the view was made. */
  stale: boolean;
  busy: boolean;
  canUndo: boolean;
  notice?: { text: string; error: boolean };
}
