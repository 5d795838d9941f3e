import assert from "node:assert/strict";
import { test } from "node:test";
import { plain } from "../src/plain";
import type { Trace } from "../src/protocol";
import { page } from "../src/report/page";

function pageOf(text: string, trace: Trace): string {
  const report = { uri: "", title: text, sections: [{ heading: text, paragraphs: [text], trace }] };
  return page(report, { style: "s.css", script: "s.js", nonce: "N" });
}

test("the timeline has a row an atom and a column a step, one of them marked", () => {
  const html = pageOf("", { atoms: ["a", "b"], steps: [["a"], ["a", "b"]], mark: 0, caption: "" });
  const cells = [...html.matchAll(/<td class="(.*?)"/g)].map((match) => match[1]?.trim());
  assert.deepEqual(cells, ["true marked", "true", "false marked", "true"]);
  assert.match(html, /aria-label="b is false at step 1"/);
});

test("paragraphs with a dash form a list", () => {
  const sections = [{ heading: "", paragraphs: ["a", "- b", "- c", "d"] }];
  const html = page({ uri: "", title: "", sections }, { style: "", script: "", nonce: "" });
  assert(html.includes("<p>a</p><ul><li>b</li><li>c</li></ul><p>d</p>"));
});

test("numbered paragraphs form a numbered list, and a pending report says so", () => {
  const sections = [{ heading: "Why", paragraphs: ["1. a", "2. b", "- c"] }];
  const report = { uri: "", title: "", sections, pending: true };
  const html = page(report, { style: "", script: "", nonce: "" });
  assert(html.includes('<ol><li value="1">a</li><li value="2">b</li></ol><ul><li>c</li></ul>'));
  assert.match(html, /Working out the rest/);
});

test("variables show their values, and what does not matter is blank", () => {
  const html = pageOf("", {
    atoms: ["a"],
    steps: [[], []],
    free: [[], ["a"]],
    variables: ["mode", "constructor"],
    values: [{ mode: "idle" }, { mode: "idle" }],
    mark: null,
    caption: "",
  });
  const cells = [...html.matchAll(/<td class="(.*?) ?"[^>]*>(.*?)</g)].map(
    (m) => `${m[1]}:${m[2]}`,
  );
  assert.deepEqual(cells, [
    "value changed:idle",
    "value:idle",
    "free:",
    "free:",
    "false:",
    "free:",
  ]);
  assert.match(html, /a does not matter at step 2/);
});

test("markup in any string stays text", () => {
  const tags = (text: string) =>
    pageOf(text, {
      atoms: [text],
      steps: [[text]],
      variables: [text],
      values: [{ [text]: text }],
      mark: null,
      caption: text,
    }).match(/[<>"']/g);
  assert.deepEqual(tags(`"'><b>&amp;`), tags("harmless"));
});

test("labels and notifications get no icons or links", () => {
  assert.doesNotMatch(plain("$(error) [a](command:b)"), /\$\(|\]\(/);
  assert.equal(plain("G(a -> F[1..2] b)"), "G(a -> F[1..2] b)");
});
