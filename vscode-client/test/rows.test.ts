import assert from "node:assert/strict";
import { test } from "node:test";
import { explainable, type Row, rowsOf } from "../src/conflicts/rows";
import type { Finding, Member, Status } from "../src/protocol";

function members(names: string): Member[] {
  return [...names].map((name) => {
    const start = { line: name.charCodeAt(0), character: 0 };
    return { name, text: "p", range: { start, end: start }, fixed: false };
  });
}

function rows(more: Partial<Status>): Row[] {
  return rowsOf({ uri: "", version: 1, state: "consistent", message: "", ...more });
}

const texts = (rows: Row[] = []) => rows.map((row) => `${row.label} | ${row.description}`);

function finding(kind: string, number: number, all: string, more: Partial<Finding> = {}): Finding {
  const label = `${kind} ${number}`;
  const words = { severity: "error", label, message: `${label}: why`, state: "" } as const;
  return { kind, number, ...words, range: null, members: members(all), related: [], ...more };
}

test("a group leads with what its conflicts share, and loses none of them", () => {
  const group = { kind: "conflict", label: "2 conflicts", message: "Both need A and B." };
  const found = rows({
    findings: ["ABC", "XY", "ABD"].map((all, at) => finding("conflict", at + 1, all)),
    findingGroups: [{ ...group, shared: members("AB"), numbers: [1, 3] }],
  });
  assert.deepEqual(texts(found), ["2 conflicts | Both need A and B.", "conflict 2 | why"]);
  assert.deepEqual(texts(found[0]?.children), [
    "A | p",
    "B | p",
    "conflict 1 | with C",
    "conflict 3 | with D",
  ]);
  assert.deepEqual(
    explainable(found).map((row) => row.ranges.length),
    [3, 3, 2],
  );
});

test("any kind is listed and can be explained, errors first", () => {
  const [{ range }] = members("Z") as [Member];
  const found = rows({
    findings: [
      finding("check", 1, "A", { label: "Drill", state: "possible", severity: null, range }),
      finding("new", 1, "AB", { severity: "warning" }),
      finding("dead-end", 1, "AB", { related: members("CD") }),
    ],
  });
  assert.deepEqual(texts(found), ["dead-end 1 | why", "new 1 | why", "Drill | possible"]);
  assert.deepEqual(texts(found[0]?.children), ["A | p", "B | p", "On the way | C, D"]);
  assert.deepEqual(explainable(found), found);
  assert.equal(found[2]?.place, range);
});
