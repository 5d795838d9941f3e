// From the server's status to the rows of the Conflicts view.
import type { Range } from "vscode-languageclient";
import type { Finding, Group, Member, Status } from "../protocol";

export type Kind = "group" | "finding" | "member" | "fixedMember";

/** A finding, or one of its members, as of one version of the text. */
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
  finding?: Finding;
  children: Row[];
  expanded: boolean;
}

const FEW = 3;
const ICONS = { error: "error", warning: "warning", hint: "info" };

export function rowsOf({ uri, version, findings = [], findingGroups = [] }: Status): Row[] {
  function parent(kind: Kind, label: string, members: Member[], rest: Partial<Row>): Row {
    const ranges = members.map((member) => member.range);
    const leaf = { uri, version, ranges, children: [], expanded: false };
    const children = members.map((member): Row => ({ ...leaf, ...memberRow(member) }));
    const description = names(members);
    const usual = { description, tooltip: description, icon: "error", expanded: false };
    return { uri, version, kind, label, ranges, place: ranges[0], children, ...usual, ...rest };
  }

  function findingRow(finding: Finding): Row {
    const { label, message, members, related, severity, state, range } = finding;
    const row = parent("finding", label, members, {
      finding,
      description: state || message.replace(`${label}: `, ""),
      tooltip: message,
      icon: severity ? ICONS[severity] : "pass",
      // A long list is easier to survey with one row for each finding.
      expanded: severity === "error" && findings.length <= FEW,
    });
    row.place = range ?? row.place;
    if (related.length > 0) {
      row.children.push(parent("group", "On the way", related, { icon: "arrow-right" }));
    }
    return row;
  }

  /** What the findings share comes first. Each then shows only what sets it apart. */
  function groupRow({ kind, label, message, shared, numbers }: Group): Row {
    const own = numbers.flatMap((number) => byKey.get(`${kind} ${number}`) ?? []);
    const description = message.replace(`${label} `, "");
    const row = parent("group", label, shared, { description, tooltip: message });
    const common = new Set(shared.map(placeOf));
    for (const finding of own) {
      const rest = finding.members.filter((member) => !common.has(placeOf(member)));
      const apart = shared.length > 0 ? { description: `with ${names(rest)}` } : {};
      row.children.push({ ...findingRow(finding), ...apart, expanded: false });
    }
    // Open, it would push the other mistakes out of sight.
    return { ...row, expanded: own.length === findings.length };
  }

  const byKey = new Map(findings.map((each) => [`${each.kind} ${each.number}`, each]));
  const grouped = new Set(
    findingGroups.flatMap(({ kind, numbers }) => numbers.map((number) => `${kind} ${number}`)),
  );
  const single = [...byKey].flatMap(([key, finding]) => (grouped.has(key) ? [] : finding));
  const rank = ({ severity }: Finding) => ["error", "warning", "hint", null].indexOf(severity);
  single.sort((one, other) => rank(one) - rank(other));
  return [...findingGroups.map(groupRow), ...single.map(findingRow)];
}

/** Those that Explain applies to. */
export function explainable(rows: Row[]): Row[] {
  return rows.flatMap((row) => (row.finding ? [row] : explainable(row.children)));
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
