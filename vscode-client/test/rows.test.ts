import assert from "node:assert/strict";
import { test } from "node:test";
import { explainable, type Row, rowsOf } from "../src/conflicts/rows";
import type { Member, Status } from "../src/protocol";

function members(names: string): Member[] {
  return [...names].map((name) => {
    const start = { line: name.charCodeAt(0), character: 0 };
    return { name, text: "p", range: { start, end: start }, fixed: false };
  });
}

function rows(more: Partial<Status>): Row[] {
  return rowsOf({ uri: "", version: 1, state: "consistent", message: "", conflicts: [], ...more });
}

const texts = (rows: Row[] = []) => rows.map((row) => `${row.label} | ${row.description}`);

test("a group leads with what its conflicts share, and loses none of them", () => {
  const conflicts = ["ABC", "XY", "ABD"].map((all, at) => ({
    number: at + 1,
    members: members(all),
  }));
  const found = rows({
    conflicts,
    groups: [{ message: "", shared: members("AB"), conflicts: [1, 3] }],
  });
  assert.deepEqual(texts(found), ["2 conflicts | all need A, B", "Conflict 2 | X, Y"]);
  assert.deepEqual(texts(found[0]?.children), [
    "A | p",
    "B | p",
    "Conflict 1 | with C",
    "Conflict 3 | with D",
  ]);
  assert.deepEqual(
    explainable(found).map((row) => row.ranges.length),
    [3, 3, 2],
  );
});

test("dead ends, checks and lints each have a command that explains them", () => {
  const finding = { number: 1, message: "why", members: members("AB") };
  const [{ range }] = members("Z") as [Member];
  const checks = [{ ...finding, name: "Drill", range, state: "impossible", holds: false }];
  const found = rows({ deadEnds: [finding], checks, lints: [finding] });
  assert.deepEqual(texts(found), ["Dead end 1 | A, B", "Drill | impossible", "Warning 1 | why"]);
  assert.deepEqual(
    found.map((row) => row.explanation?.[0]),
    ["ltlf.explainDeadEnd", "ltlf.explainCheck", "ltlf.explainLint"],
  );
  assert.equal(found[1]?.place, range);
});
