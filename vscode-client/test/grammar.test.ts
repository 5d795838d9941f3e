import assert from "node:assert/strict";
import * as fs from "node:fs";
import { test } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const registry = new Registry({
  onigLib: oniguruma
    .loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")))
    .then(() => oniguruma),
  async loadGrammar(scope) {
    const file = `languages/${scope.replace("source.", "")}.tmLanguage.json`;
    return parseRawGrammar(fs.readFileSync(file, "utf8"), file);
  },
});

/** The text with each token written as ‹kind token›, its kind being the last part of its scope. */
async function highlight(language: string, text: string): Promise<string> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert(grammar);
  let state = INITIAL;
  const lines = text.split("\n").map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => {
      const token = line.slice(startIndex, endIndex);
      const kind = scopes[1] && scopes.at(-1)?.split(".").at(-2);
      return kind ? `‹${kind} ${token}›` : token;
    });
  });
  return lines.map((tokens) => tokens.join("")).join("\n");
}

function check(language: string, name: string, ...marked: string[]): void {
  test(`${language}: ${name}`, async () => {
    for (const expected of marked) {
      assert.equal(await highlight(language, expected.replace(/‹[\w-]+ |›/g, "")), expected);
    }
  });
}

function each(kind: string, words: string): string[] {
  return words.split(" ").map((word) => `‹${kind} ${word}›`);
}

check(
  "ltlf",
  "temporal operators",
  ...each("temporal", "X WX wX N F G U W R V M Y Z WY O H S T GF X[!] <> [] ○ ◇ ◊ ⋄ □"),
);
check(
  "ltlf",
  "logical operators",
  ...each("logical", "<-> <--> <=> = ↔ ⇔ -> --> => → ⇒ | || \\/ ∨ xor ^ ⊕ & && /\\ ∧ ! ~ ¬"),
);
check("ltlf", "constants", ...each("language", "true FALSE True ⊤ ⊥ last"));
check("ltlf", "numbers", ...each("numeric", "0 1 300 0.25"));
check("ltlf", "comparisons", ...each("comparison", "== != < <= > >= ≠ ≤ ≥"));
check(
  "ltlf",
  "declarations",
  "‹directive @input› ‹atom start›, ‹atom p›: ‹primitive real› ‹line # kPa›",
  "‹directive @output› ‹atom mode›: {‹atom off›, ‹atom int›}\n‹label A›‹label :› ‹atom a›",
  "‹directive @var› ‹atom at›[‹atom Robots›]: ‹numeric 0›..‹numeric 100›",
  "‹directive @const› ‹constant DELAY› ‹logical =› ‹numeric 2›",
  "‹directive @define› ‹definition soon›(‹atom a›) ‹logical =› ‹temporal F›[‹numeric 0›..‹atom DELAY›] ‹atom a›",
  "‹directive @scenario› ‹label Can›‹label :› ‹definition soon›(‹atom a›)",
  "‹directive @assert› ‹temporal G› ‹builtin rose›(‹atom a›)",
);
check(
  "ltlf",
  "quantifiers and terms",
  "‹quantifier forall› ‹atom r›, ‹atom s› ‹comparison in› ‹atom Robots›: ‹atom r› ‹comparison !=› ‹atom s›",
  "‹atom m› ‹comparison in› {‹atom a›} ‹logical ->› ‹builtin prev›(‹atom n›, ‹numeric 0›) ‹arithmetic -› ‹numeric 1›",
  "‹conditional if› ‹atom c› ‹conditional then› ‹numeric 1› ‹conditional else› ‹numeric 2›",
  "‹temporal U›[‹numeric 1›,‹numeric 3›]",
);
check(
  "ltlf",
  "the new words as atoms",
  ...each("atom", "in if then else forall exists rose prev int min"),
  "‹atom in› ‹temporal U› ‹atom forall›",
);
check(
  "ltlf",
  "atoms that resemble operators",
  ...each("atom", "Grant Full F1 last_x Tail xorg G.open door.F Fähre 温度 trueish"),
);
check(
  "ltlf",
  "labels and directives",
  "‹label Ack›‹label :› ‹temporal G›(‹atom a›‹logical ->›‹atom b›)",
  "‹directive @off› ‹label REQ-1.2› ‹label :=› ‹atom a›‹terminator ;›",
  "‹directive @fixed› ‹label G›‹label :› ‹atom a›",
  "‹directive @dialect› ‹dialect spot›",
);
check(
  "ltlf",
  "bounds are not labels",
  "‹temporal F›[‹numeric 1›:‹numeric 3›] ‹temporal G›[‹numeric 0›..‹numeric 2›] ‹atom a›",
);
check(
  "ltlf",
  "templates",
  "‹template Existence2›(‹atom pay›)",
  "‹template Co-Existence›(",
  "‹temporal GF›(‹atom a›)",
);
check(
  "ltlf",
  "quotes and comments hide each other",
  `‹quoted "a # b"› ‹quoted 'G // c'› ‹line # "d"›`,
  "‹quoted “a # b”› ‹quoted 'c\\'› ‹atom d›",
  "‹line // G a›",
  "‹block /*›‹block  G a›\n‹block F b ›‹block */› ‹atom c›",
);
check("ltlf", "an open quote ends with its line", '"‹atom a›\n‹temporal G› ‹atom b›');

check(
  "declare",
  "constraints",
  "‹template Existence2›[‹activity ER Triage›] ‹slot |› ‹slot |›",
  "‹template Not Co-Existence›[‹activity a›, ‹activity b: c›]",
  "‹template Chain Response›[‹activity a›, ‹activity b›] ‹slot |›‹slot |›‹numeric 9›,‹numeric 14›,‹unit s›",
);
check(
  "declare",
  "conditions",
  "‹template Init›[‹activity a›] ‹slot |›‹event A›.‹attribute-name Age›‹comparison >›‹numeric 23› ‹control AND› ‹control same› ‹attribute-name org:group›",
  "‹template Init›[‹activity a›] ‹slot |›‹event T›.‹attribute-name by› ‹control not› ‹control in› (‹value boss›, ‹value in-house›)",
);
check(
  "declare",
  "declarations",
  "‹control activity› ‹activity Order #2›",
  "‹control bind› ‹activity ER Triage›: ‹attribute-name org:group, Age›",
  "‹attribute-name Age›: ‹other integer› ‹other between› ‹numeric 20› ‹other and› ‹numeric 79›",
  "‹line # Init[a]›",
);
check(
  "declare",
  "an open bracket ends with its line",
  "‹template Init›[‹activity a›\n‹template End›[‹activity b›]",
);
check("ltlf", "runs", '‹directive @accept›‹quoted  "r/*#1.csv" --blank hold›');
check("declare", "runs", '‹directive # @reject› ‹quoted "log.xes" --ongoing›');
