// What the server sends beyond standard LSP; see docs/protocol.md.
import type { Range } from "vscode-languageclient";

export const LANGUAGES = ["ltlf", "declare"];
/** Not the read-only sides of diffs, which would each be checked and listed in Problems. */
export const SCHEMES = ["file", "untitled"];

export type State =
  "checking" | "consistent" | "inconsistent" | "partial" | "undecided" | "invalid" | "edited";

export interface Member {
  name: string;
  text: string;
  range: Range;
  fixed: boolean;
}

/** A conflict, a dead end, a scenario, a lint or any other kind that the server has. */
export interface Finding {
  kind: string;
  number: number;
  /** Null if nothing is wrong. */
  severity: "error" | "warning" | "hint" | null;
  label: string;
  message: string;
  /** Of a scenario or the like, which also has a `range` of its own. */
  state: string;
  range: Range | null;
  members: Member[];
  /** Other conjuncts that have a part in it, such as the way to a dead end. */
  related: Member[];
}

export interface Group {
  kind: string;
  label: string;
  message: string;
  shared: Member[];
  numbers: number[];
}

/** `ltlf/status`. A server that is older than the extension sends none of the optional fields. */
export interface Status {
  uri: string;
  version: number;
  state: State;
  message: string;
  findings?: Finding[];
  findingGroups?: Group[];
  /** Whether more than conflicts is still being looked for. */
  searching?: boolean;
  /** Whether a further search might settle what was left open. */
  further?: boolean;
  /** The worst that has been found in a consistent file. */
  severity?: "error" | "warning" | null;
}

export interface Trace {
  atoms: string[];
  /** The atoms true at each step. */
  steps: string[][];
  /** The atoms whose value does not matter at each step. */
  free?: string[][];
  variables?: string[];
  /** For each step. A variable that is missing may have any value. */
  values?: Record<string, string>[];
  /** The step to emphasise, counted from 0. */
  mark: number | null;
  /** What happens at that step, in a few words. */
  marked?: string;
  /** The rows for which no value will do at that step. */
  stuck?: string[];
  /** All rows under headings such as "inputs", or empty. */
  groups?: Record<string, string[]>;
  /** The number of each step, if they are an excerpt from a recorded run. */
  numbers?: number[];
  /** What a step is called there: "row" or "event". */
  unit?: string;
  caption: string;
}

export interface Section {
  heading: string;
  paragraphs: string[];
  trace?: Trace | null;
}

/** `ltlf/report`. Every string is plain text. */
export interface Report {
  uri: string;
  title: string;
  sections: Section[];
  /** A report replaces the one before it that has the same id. */
  id?: number;
  pending?: boolean;
}
