// From the server's status to the rows of the Conflicts view.
import type { Range } from "vscode-languageclient";
import type { Check, Conflict, Group, Member, Status } from "../protocol";

export type Kind = "group" | "conflict" | "deadEnd" | "check" | "lint" | "member" | "fixedMember";

/** A result, or one of its members, as of one version of the text. */
export interface Row {
  uri: string;
  version: number;
  kind: Kind;
  label: string;
  description: string;
  tooltip: string;
  icon: string;
  /** Where a click goes. */
  place?: Range;
  /** What a click emphasises. */
  ranges: Range[];
  /** The server's command that explains it, and the number to give that command. */
  explanation?: [command: string, number: number];
  children: Row[];
  expanded: boolean;
}

const CHECK_ICONS: Record<string, string> = { true: "pass", false: "error", null: "question" };

export function rowsOf(status: Status): Row[] {
  const { uri, version, conflicts, groups = [], deadEnds = [], checks = [], lints = [] } = status;

  function parent(kind: Kind, label: string, members: Member[], rest: Partial<Row>): Row {
    const ranges = members.map((member) => member.range);
    const children = members.map(
      (member): Row => ({
        uri,
        version,
        ranges,
        ...memberRow(member),
        children: [],
        expanded: false,
      }),
    );
    const description = names(members);
    const usual = { description, tooltip: description, icon: "error", expanded: true };
    return { uri, version, kind, label, ranges, place: ranges[0], children, ...usual, ...rest };
  }

  const conflictRow = ({ number, members }: Conflict) =>
    parent("conflict", `Conflict ${number}`, members, {
      tooltip: `These cannot all hold: ${names(members)}`,
      explanation: ["ltlf.explain", number],
    });

  /** What the conflicts share comes first. Each then shows only what sets it apart. */
  function groupRow({ message, shared, conflicts: numbers }: Group): Row {
    const row = parent("group", `${numbers.length} conflicts`, shared, { tooltip: message });
    row.description = shared.length > 0 ? `all need ${names(shared)}` : "that overlap";
    const common = new Set(shared.map(placeOf));
    for (const conflict of numbers.flatMap((number) => byNumber.get(number) ?? [])) {
      const own = conflict.members.filter((member) => !common.has(placeOf(member)));
      const description = shared.length > 0 ? `with ${names(own)}` : names(own);
      row.children.push({ ...conflictRow(conflict), description, expanded: false });
    }
    return row;
  }

  const checkRow = (check: Check) =>
    parent("check", check.name, check.members, {
      description: check.state,
      tooltip: check.message,
      icon: CHECK_ICONS[`${check.holds}`],
      place: check.range,
      explanation: ["ltlf.explainCheck", check.number],
      expanded: check.holds === false,
    });

  const byNumber = new Map(conflicts.map((conflict) => [conflict.number, conflict]));
  const grouped = new Set(groups.flatMap((group) => group.conflicts));
  return [
    ...groups.map(groupRow),
    ...conflicts.filter(({ number }) => !grouped.has(number)).map(conflictRow),
    ...deadEnds.map(({ number, members, message }) =>
      parent("deadEnd", `Dead end ${number}`, members, {
        tooltip: message,
        explanation: ["ltlf.explainDeadEnd", number],
      }),
    ),
    ...checks.map(checkRow),
    ...lints.map(({ number, members, message }) =>
      parent("lint", `Warning ${number}`, members, {
        description: message,
        tooltip: message,
        icon: "warning",
        explanation: ["ltlf.explainLint", number],
        expanded: false,
      }),
    ),
  ];
}

/** Those that Explain applies to. */
export function explainable(rows: Row[]): Row[] {
  return rows.flatMap((row) => (row.explanation ? [row] : explainable(row.children)));
}

function memberRow({ name, text, range, fixed }: Member) {
  return {
    kind: fixed ? ("fixedMember" as const) : ("member" as const),
    label: name,
    // An unlabelled conjunct may be named by its text.
    description: / on line \d+$/.test(name) && name.includes(text) ? "" : text,
    tooltip: `Line ${range.start.line + 1}: ${text}`,
    icon: fixed ? "lock" : "circle-small-filled",
    place: range,
  };
}

function names(members: Member[]): string {
  return members.map((member) => member.name).join(", ");
}

function placeOf({ range: { start } }: Member): string {
  return `${start.line}:${start.character}`;
}
