// Takes the README's picture: npm run screenshot
import * as fs from "node:fs";
import { Host } from "./host";

async function main(): Promise<void> {
  const host = new Host();
  try {
    const code = await host.start({
      files: { "oven-draft.ltlf": fs.readFileSync("../examples/oven-draft.ltlf", "utf8") },
      viewport: { width: 1500, height: 800 },
      settings: {
        "workbench.colorTheme": "Dark Modern",
        "workbench.activityBar.location": "hidden",
        "breadcrumbs.enabled": false,
        "editor.wordWrap": "on",
        "window.commandCenter": false,
        "window.title": "oven-draft.ltlf",
        "workbench.layoutControl.enabled": false,
      },
    });
    await code.open("oven-draft.ltlf");
    await code.status("Inconsistent: 1 conflict");
    await code.rowAction("Conflict 1", "Explain");
    await code.report.getByRole("heading", { name: "Smallest repairs" }).waitFor();
    await code.command("View: Toggle Problems");
    await code.command("View: Toggle Primary Side Bar Visibility");
    await code.command("View: Focus First Editor Group");
    const sash = await code.page
      .locator(".part.editor .monaco-sash.vertical")
      .first()
      .boundingBox();
    await code.page.mouse.move((sash?.x ?? 0) + 2, 300);
    await code.page.mouse.down();
    await code.page.mouse.move(900, 300);
    await code.page.mouse.up();
    await code.goTo(18, 1);
    await code.quickFix(/Disable/);
    await code.page.mouse.move(0, 0);
    await code.page.waitForTimeout(1000);
    await code.page.screenshot({ path: "../docs/images/vscode.png" });
  } finally {
    await host.stop();
  }
}

void main();
