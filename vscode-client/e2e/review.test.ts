// The page for reviewers: in VS Code, and then as a file in a browser with no network.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, before } from "node:test";
import { pathToFileURL } from "node:url";
import { Host } from "./host";
import { eventually, hasCount, scenario, type Workbench } from "./workbench";

const host = new Host();
let code: Workbench;
const step = (name: string, body: () => Promise<void>) => scenario(name, () => code, body);

before(async () => {
  code = await host.start({
    files: { "markup.ltlf": fs.readFileSync("../tests/features/review/markup.ltlf", "utf8") },
    settings: { "workbench.colorTheme": "Default Dark Modern" },
  });
});
after(() => host.stop());

step("a hover over an output says who demands it, with markup as text", async () => {
  await code.open("markup.ltlf");
  await code.status(/^\s*Consistent/);
  await code.goTo(3, 12);
  const hover = await code.hover("Left free: it is never forbidden");
  assert.match(await hover.innerText(), /Demanded (perhaps )?by __Lamp__\./);
  await hasCount(hover.locator("a, img"), 0);
  await code.page.keyboard.press("Escape");
});

step("the report opens beside the editor, in its theme, and its links work", async () => {
  await code.command("LTLf: Show Report");
  await code.report.getByText("may change in 4 ways").waitFor();
  await code.report.locator("svg").getByText("</text>", { exact: true }).waitFor();
  await hasCount(code.report.locator("main :is(b, i, u, img, script)"), 0);
  const paper = code.report.locator("body").evaluate((it) => getComputedStyle(it).backgroundColor);
  assert.equal(await paper, "rgb(27, 29, 33)");
  await code.report.getByRole("link", { name: "Wake" }).first().click();
  const rule = code.report.locator(".rule").first();
  const top = () => rule.evaluate((it) => Math.abs(it.getBoundingClientRect().top));
  await eventually(async () => assert((await top()) < 50));
});

step("it is saved as one file, which a browser shows and prints", async () => {
  await code.command("LTLf: Save Report");
  await code.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
  await eventually(() => assert.match(host.read("markup.html"), /<\/html>\n$/));

  const browser = code.page.context().browser();
  assert(browser);
  const page = await browser.newPage({ viewport: { width: 420, height: 800 } });
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(`${pathToFileURL(path.join(host.workspace, "markup.html"))}`);
  assert.deepEqual(requests, [page.url()]);
  assert.equal(await page.title(), "markup.ltlf");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 420);
  const dashes = (state: string) =>
    page
      .locator(`.arrow.${state} path`)
      .first()
      .evaluate((it) => getComputedStyle(it).strokeDasharray);
  assert.deepEqual([await dashes("demanded"), await dashes("allowed")], ["none", "6px, 4px"]);
  const sheets = (await page.pdf({ format: "A4" })).toString("latin1").match(/\/Type \/Page\b/g);
  assert(sheets && sheets.length <= 3);
  await page.close();
});
