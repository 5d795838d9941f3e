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

export interface Conflict {
  number: number;
  members: Member[];
}

export interface Group {
  message: string;
  shared: Member[];
  conflicts: number[];
}

/** A dead end, or a lint that can be explained. */
export interface Finding extends Conflict {
  message: string;
}

/** A scenario or an assertion. Its members forbid the one, or imply the other. */
export interface Check extends Finding {
  name: string;
  range: Range;
  state: string;
  holds: boolean | null;
}

/** `ltlf/status`. An older server sends none of the optional fields. */
export interface Status {
  uri: string;
  version: number;
  state: State;
  message: string;
  conflicts: Conflict[];
  groups?: Group[];
  deadEnds?: Finding[];
  checks?: Check[];
  lints?: Finding[];
  /** Whether dead ends and checks are still being looked for. */
  searching?: boolean;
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
