// The main job, with `ltlf` on PATH. The steps share one window and run in order.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, before } from "node:test";
import { Host, program } from "./host";
import { eventually, hasCount, scenario, type Workbench } from "./workbench";

const GRANTS = `Ack:   G(request -> F grant)
Quiet: G !grant
Busy:  F request
`;
const MARKUP = "<b>$(error)</b>";
const example = (name: string) => fs.readFileSync(`../examples/${name}`, "utf8");
const WRAPPER = "tools/my ltlf";

const host = new Host();
let code: Workbench;
const step = (name: string, body: () => Promise<void>) => scenario(name, () => code, body);

before(async () => {
  code = await host.start({
    files: {
      "grants.ltlf": GRANTS,
      "markup.ltl": `F "${MARKUP}" & G !"${MARKUP}"\n`,
      "typing.ltlf": "G(request->F grant)\nF reqest\n",
      "heartbeat.ltlf": "F ping\nG(ping -> X pong)\nG(pong -> X ping)\n",
      "orders.decl": "Init[Ship Goods] | |\nPrecedence[Pay, Ship Goods] | | |\n",
      [WRAPPER]: `#!/bin/sh\necho $$ > "${host.workspace}/pid"\nexec "${program("ltlf")}" "$@"\n`,
      "oven.ltlf": example("oven.ltlf"),
      "pump.ltlf": example("pump.ltlf"),
      "mixer.json": JSON.stringify(
        ["stir", "(! stir)"].map((goal, at) => ({
          reqid: `MIX-${at}`,
          fulltext: `The mixer shall always satisfy ${goal}.`,
          semantics: { component_name: "mixer", ftExpanded: `(LAST V ${goal})` },
        })),
      ),
      "door.ltlf": 'Escape: G(fire -> X open)\n@accept "drill.csv"\n',
      "drill.csv": "fire,open\n0,0\n1,0\n0,0\n",
      "three.ltlf": "a & !a\nb & !b\nc & !c\n",
    },
  });
});
after(() => host.stop());

step("opening a file underlines the members of its conflict", async () => {
  await code.open("grants.ltlf");
  await code.status("Inconsistent: 1 conflict");
  await hasCount(code.squiggles, 3);
});

step("each member links to the others", async () => {
  await code.command("View: Toggle Problems");
  const problems = code.page.locator(".markers-panel");
  await problems.getByText("Ack cannot hold together with Quiet and Busy").waitFor();
  await problems.getByText("Quiet: G !grant").first().dblclick();
  await code.page.locator(".statusbar").getByText("Ln 2,").waitFor();
  await code.command("LTLf: Focus on Findings View");
});

step("a quick fix makes the file consistent, with no need to save", async () => {
  await code.goTo(2, 9);
  await code.applyFix(/Disable Quiet/);
  await code.status(/^\s*consistent/i);
  await code.save();
  await hasCount(code.squiggles, 0);
  await code.conflicts.getByText("No conflicts").waitFor();
  await code.editor.locator(".codelens-decoration", { hasText: /^Consistent/ }).waitFor();
  assert.equal(host.read("grants.ltlf"), GRANTS.replace("Quiet", "@off Quiet"));
});

step("the example trace is a table that the keyboard can walk", async () => {
  await code.conflicts.getByRole("button", { name: "Show Example Trace" }).last().click();
  const grid = code.report.getByRole("grid");
  await grid
    .getByLabel(/grant is true/)
    .first()
    .waitFor();
  await grid.locator("[tabindex='0']").waitFor();
  await code.report.locator("h1").click();
  for (const key of ["Tab", "ArrowDown", "Home"]) await code.page.keyboard.press(key);
  await grid.locator("tbody tr:nth-child(2) th:focus").waitFor();
  await code.page.keyboard.press("ArrowRight");
  await grid.locator("tbody tr:nth-child(2) th + td:focus").waitFor();
  await hasCount(grid.locator("[tabindex='0']"), 1);
});

step("the trace follows the theme", async () => {
  const colour = () =>
    code.report
      .locator("td.true")
      .first()
      .evaluate((cell) => getComputedStyle(cell, "::before").backgroundColor);
  await host.configure({ "workbench.colorTheme": "Light Modern" });
  await code.report.locator("body.vscode-light").waitFor();
  const light = await colour();
  await host.configure({ "workbench.colorTheme": "Dark Modern" });
  await code.report.locator("body.vscode-dark").waitFor();
  await eventually(async () => assert.notEqual(await colour(), light));
  await code.closeReport();
});

step("enabling the conjunct brings the conflict back", async () => {
  await code.goTo(2, 14);
  await code.applyFix(/Enable/);
  await code.save();
  await code.status("Inconsistent: 1 conflict");
  assert.equal(host.read("grants.ltlf"), GRANTS);
});

step("the Conflicts view jumps to a member and emphasises them all", async () => {
  await code.row("Busy").click();
  await code.page.locator(".statusbar").getByText("Ln 3,").waitFor();
  await hasCount(code.editor.locator(".view-overlays [class*='TextEditorDecorationType']"), 3);
});

step("the Conflicts view explains a conflict", async () => {
  await code.rowAction("Conflict 1", "Explain");
  await code.report.getByRole("heading", { level: 1, name: /Conflict 1/ }).waitFor();
  await code.report.locator("ol li", { hasText: "Quiet" }).waitFor();
  await code.report.getByRole("heading", { name: "Smallest repairs" }).waitFor();
  await code.closeReport();
});

step("the Conflicts view disables a member, also after an edit above it", async () => {
  await code.goTo(1, 1);
  await code.page.keyboard.press("Control+Shift+Enter");
  await code.page.keyboard.type("# draft");
  await code.status(/edited|changed/i);
  // The view lags behind typing, and the server refuses a row that is about an older text.
  await eventually(async () => {
    const disabled = code.editor.getByText("@off");
    if (!(await disabled.count())) await code.rowAction("Busy", "Disable Conjunct");
    await disabled.waitFor({ timeout: 10_000 });
  });
  await code.command("Notifications: Clear All Notifications");
  await code.command("File: Save");
  await code.status(/^\s*consistent/i);
  await eventually(() =>
    assert.equal(host.read("grants.ltlf"), `# draft\n${GRANTS.replace("Busy", "@off Busy")}`),
  );
});

step("markup in an atom's name stays text", async () => {
  await code.open("markup.ltl");
  await code.conflicts.getByText("error)</b>").first().waitFor();
  await code.goTo(1, 5);
  const hover = await code.hover(`"${MARKUP}" holds at some step.`);
  await hasCount(hover.locator("b, .codicon-error"), 0);
  await code.page.keyboard.press("Escape");
  await code.command("LTLf: Explain");
  await code.report.getByText(MARKUP).first().waitFor();
  await hasCount(code.report.locator("b"), 0);
  const policy = code.report.locator("meta[http-equiv=Content-Security-Policy]");
  assert.match((await policy.getAttribute("content")) ?? "", /^default-src 'none'/);
  await code.closeReport();
});

step("a weakening keeps the requirement", async () => {
  await code.open("heartbeat.ltlf");
  await code.status("Inconsistent: 1 conflict");
  await code.goTo(2, 1);
  await code.applyFix(/Weaken.*WX/);
  await code.save();
  await code.status(/^\s*consistent/i);
  assert.match(host.read("heartbeat.ltlf"), /-> WX p/);
});

step("Declare models are checked too", async () => {
  await code.open("orders.decl");
  await code.conflicts.getByText("Precedence[Pay, Ship Goods]").first().waitFor();
  await hasCount(code.squiggles, 2);
});

step("a mistyped atom is mended, and completion, rename and formatting work", async () => {
  await code.open("typing.ltlf");
  await code.goTo(2, 5);
  await code.applyFix(/Change to .request/);
  await code.editor.getByText("reqest").waitFor({ state: "detached" });

  await code.goTo(3, 1);
  await code.page.keyboard.type("F gr");
  await code.page.keyboard.press("Control+Space");
  await code.page.locator(".suggest-widget .focused", { hasText: "grant" }).waitFor();
  await code.page.keyboard.press("Tab");
  await code.cursorIsAt(3, 8);

  await code.page.keyboard.press("F2");
  await code.page.locator(".rename-box input:focus").fill("go on");
  await code.page.keyboard.press("Enter");
  await hasCount(code.editor.getByText('"go on"'), 2);

  await code.command("Format Document");
  await code.editor.getByText("request -> F").waitFor();
  await code.save();
  assert.equal(host.read("typing.ltlf"), 'G(request -> F "go on")\nF request\nF "go on"\n');
});

step("a dead end is marked, explained with its inputs, and mended", async () => {
  await code.open("oven.ltlf");
  await code.status("Consistent, with 1 dead end");
  await code.statusItem.locator(".codicon-error").waitFor();
  await hasCount(code.squiggles, 2);
  await code.rowAction("Dead end 1", "Explain");
  await code.report.getByLabel(/^temperature is \d+ at step 1/).waitFor();
  await code.closeReport();
  await code.row("Start").click();
  await code.editor.getByRole("textbox").first().focus();
  await code.applyFix(/Let Overheat win/);
  await code.status(/^\s*Consistent; realizable/);
  await code.statusItem.locator(".codicon-pass").waitFor();
  await code.save();
});

step("the pump's scenarios show their state, and a click shows a trace with values", async () => {
  await code.open("pump.ltlf");
  await code.status(/^\s*Consistent, with \d+ dead ends[^…]*$/);
  await code.goTo(example("pump.ltlf").split("\n").length, 1);
  await code.editor
    .getByText(/✗\simpossible/)
    .first()
    .waitFor();
  await code.editor
    .locator(".codelens-decoration a", { hasText: /^Show.a.trace/ })
    .first()
    .click();
  await code.report
    .getByLabel(/^mode is infusing/)
    .first()
    .waitFor();
  await code.closeReport();
});

step("the repairs of the whole file are chosen from a list", async () => {
  await code.open("three.ltlf");
  await code.goTo(1, 1);
  await code.applyFix(/Repair the whole file/);
  await code.page
    .locator(".quick-input-list")
    .getByText(/^Disable/)
    .first()
    .click();
  await code.status(/^\s*consistent/i);
  await code.command("File: Revert File");
  await code.command("LTLf: Check Now");
});

step("a FRET export is imported", async () => {
  await code.open("mixer.json");
  await code.command("LTLf: Import FRET Export");
  await code.row("MIX-1").waitFor();
  assert.match(host.read("mixer.ltlf"), /# The mixer shall always satisfy stir/);
});

step("a setting applies at once, and the search goes on from its limit", async () => {
  await code.open("three.ltlf");
  await code.status("all 3 conflicts");
  await host.configure({ "ltlf.maxCores": 2 });
  await code.status("2 conflicts shown, more possible");
  await hasCount(code.squiggles, 4);
  await code.command("LTLf: Search Further");
  await code.status("all 3 conflicts");
});

step("a wrong server path is reported, and mending it restarts the server", async () => {
  await host.configure({ "ltlf.serverPath": "/no such/ltlf" });
  await code.notification("/no such/ltlf, which is not a program").waitFor();
  await code.status("not running");
  await hasCount(code.squiggles, 0);
  fs.chmodSync(path.join(host.workspace, WRAPPER), 0o755);
  await host.configure({ "ltlf.serverPath": WRAPPER });
  await code.status("2 conflicts shown");
});

step("a server that is killed is replaced", async () => {
  await code.command("LTLf: Search Further");
  await code.status("all 3 conflicts");
  const pid = Number(host.read("pid"));
  assert(pid > 1);
  process.kill(pid, "SIGKILL");
  await code.status("2 conflicts shown");
  await hasCount(code.squiggles, 4);
});

step("an accepted run marks the rule, links to its row, and is watched", async () => {
  await code.open("door.ltlf");
  await code.status("1 failed run check");
  await code.command("Problems: Focus on Problems View");
  await code.page.locator(".markers-panel").getByText("drill.csv[Ln 3").dblclick();
  await code.page.locator(".statusbar").getByText("Ln 3,").waitFor();
  fs.writeFileSync(path.join(host.workspace, "drill.csv"), "fire,open\n1,0\n0,1\n");
  await code.open("door.ltlf");
  await hasCount(code.squiggles, 0);
});
