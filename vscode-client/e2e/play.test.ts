// The play panel. The steps share one window and run in order. E2E_PICTURES names a folder for
// pictures of it.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, before } from "node:test";
import { Host } from "./host";
import { eventually, hasCount, scenario, type Workbench } from "./workbench";

const MARKUP = "<img src=x>$(error)&amp;";
const spec = (name: string) => fs.readFileSync(`../tests/specs/${name}.ltlf`, "utf8");

const host = new Host();
let code: Workbench;
const step = (name: string, body: () => Promise<void>) => scenario(name, () => code, body);
const panel = () =>
  code.page.locator("iframe.webview").last().contentFrame().frameLocator("#active-frame");
const cell = (start: string) => panel().locator(`td[aria-label^=${JSON.stringify(start)}]`);
const says = (text: string) => panel().locator("footer", { hasText: text }).waitFor();
const button = (name: string) => panel().getByRole("button", { name, exact: true });

async function press(...keys: string[]): Promise<void> {
  for (const key of keys) await code.page.keyboard.press(key);
}

async function picture(name: string): Promise<void> {
  const folder = process.env.E2E_PICTURES;
  if (folder) await code.page.screenshot({ path: path.join(folder, `${name}.png`) });
}

async function choose(label: string): Promise<void> {
  await button("Open…").click();
  await code.page.locator(".quick-input-list").getByText(label).first().click();
}

async function play(name: string): Promise<void> {
  await code.command("View: Close All Editors");
  await code.open(name);
  await code.status(/realizable|dead end/);
  await code.command("LTLf: Play");
}

before(async () => {
  code = await host.start({
    viewport: { width: 1600, height: 950 },
    settings: { "workbench.colorTheme": "Dark Modern" },
    files: {
      "battery.ltlf": spec("battery"),
      "cold.ltlf": spec("battery-cold"),
      // A conjunct that shares its line is named by its text.
      "markup.ltlf": `@input fault
@output "${MARKUP}", "<img>"
See: G("${MARKUP}" <-> WX fault)
G !"<img>"; G true
`,
    },
  });
});
after(() => host.stop());

step("a run is played with the keyboard alone", async () => {
  await play("battery.ltlf");
  await cell("mode is sleep at step 1. Forced by Init").waitFor();
  await panel().locator("td[aria-label^='key_on']:focus").waitFor();
  await picture("first");
  await press("Space");
  await says("Wake needs mode = standby at step 2");
  await press("n", "n");
  await cell("mode is precharge at step 3. Forced by StartPrecharge").waitFor();
  await press(...Array(6).fill("ArrowDown"), "4", "5", "Enter");
  await cell("temp is 45 at step 3").waitFor();
  await says("Cool needs cooling through step 13");
  await press("ArrowDown", "ArrowDown", "ArrowDown", "Space", "n");
  await cell("mode is drive at step 4").waitFor();
  await press("b");
  await hasCount(cell("mode is drive"), 0);
  await press("u");
  await cell("mode is drive at step 4").waitFor();
});

step("a choice that breaks a rule says which, and leads to it", async () => {
  await cell("main_pos is true at step 4").click();
  await says("Setting main_pos = false at step 4 breaks DrivePath.");
  await picture("broken");
  await press("Delete");
  await cell("main_pos is true at step 4").waitFor();
  await panel().locator("#cell").getByRole("button", { name: "DrivePath" }).click();
  await code.cursorIsAt(51, 50);
});

step("a free output is set, and the run is saved as a test", async () => {
  await button("Step").click();
  await cell("plug_in is false at step 5").click();
  await cell("plug_in is true at step 5").waitFor();
  await button("Step").click();
  await panel().locator("td[aria-label^='mode is'][data-step='5']").click();
  await panel().getByRole("option", { name: "drive (ruled out)" }).waitFor();
  await picture("choosing");
  await panel().getByRole("option", { name: "charge", exact: true }).click();
  await cell("mode is charge at step 6, set by you").waitFor();
  await button("Save as @reject").click();
  await says('added @reject "runs/battery-reject-1.csv"');
  assert.match(host.read("runs/battery-reject-1.csv"), /^key_on,plug_in,.*\n(.*\n){6}$/);
  await picture("saved");
});

step("an edit replays the run", async () => {
  await code.goTo(20, 1);
  await code.page.keyboard.insertText("Direct: G(mode = drive -> WX mode != charge)");
  await says("Setting mode = charge at step 6 breaks Direct.");
  await code.save();
  assert.match(host.read("battery.ltlf"), /\n@reject "runs\/battery-reject-1.csv".*\n$/);
});

step("a dead end opens from its explanation, in a light theme too", async () => {
  await code.command("View: Close All Editors");
  await code.open("cold.ltlf");
  await host.configure({ "workbench.colorTheme": "Light Modern" });
  await code.status("dead end");
  await code.command("LTLf: Explain");
  await code.page.locator(".quick-input-list").getByText("Dead end 1").first().click();
  await code.report.getByRole("button", { name: "Play this run" }).first().click();
  await says("The system is stuck at step 4");
  await cell("charge_limit has no value at step 4").waitFor();
  await picture("dead-end");
  await choose("A new run");
  await cell("mode is sleep at step 1").waitFor();
  await press(...Array(30).fill("n"));
  await cell("mode is sleep at step 31").waitFor();
  await picture("long");
});

step("the tool plays the environment, and names stay text", async () => {
  await play("markup.ltlf");
  await choose("Unrealizable set 1");
  await panel().getByText("You are the system.").waitFor();
  await cell(`${MARKUP} is false at step 1`).click();
  await cell(`${MARKUP} is true at step 1`).waitFor();
  await button("Step").click();
  await cell("fault is false at step 2. Set by the environment").waitFor();
  await says("The system is stuck at step 2");
  await panel().getByRole("rowheader", { name: MARKUP }).waitFor();
  await cell(`${MARKUP} has no value`).focus();
  await eventually(async () =>
    assert.match(await panel().locator("#cell").innerText(), /G\("<img/),
  );
  await picture("opponent");
  await cell("<img> is false at step 1").focus();
  await button(`'G !"<img>"' on line 4`).waitFor();
  await hasCount(panel().locator("img"), 0);
});
