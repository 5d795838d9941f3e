// The parts of VS Code's window that the tests use, so that its selectors are in one place.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import type { FrameLocator, Locator, Page } from "playwright-core";

/** Milliseconds before a wait fails. Generous, since only a failure waits that long. */
export const PATIENCE = Number(process.env.E2E_PATIENCE ?? 90) * 1000;

/** Repeats `attempt` until it no longer throws. */
export async function eventually<T>(attempt: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(100);
    }
  }
}

export function hasCount(locator: Locator, count: number): Promise<void> {
  return eventually(async () => assert.equal(await locator.count(), count, `${locator}`));
}

/** A test that leaves a screenshot when it fails. */
export function scenario(name: string, code: () => Workbench, body: () => Promise<void>): void {
  test(name, async (t) => {
    try {
      await body();
    } catch (error) {
      const file = path.join(fs.mkdtempSync(path.join(os.tmpdir(), "ltlf-failed-")), "window.png");
      await code().page.screenshot({ path: file });
      t.diagnostic(`Screenshot: ${file}`);
      throw error;
    }
  });
}

export class Workbench {
  constructor(readonly page: Page) {}

  get editor(): Locator {
    return this.page.locator(".editor-instance .monaco-editor").first();
  }

  get squiggles(): Locator {
    return this.editor.locator(".squiggly-error");
  }

  get conflicts(): Locator {
    return this.page.locator('[id="workbench.view.extension.ltlf"]');
  }

  get report(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  row(label: string): Locator {
    const has = this.page.getByText(label, { exact: true });
    return this.conflicts.getByRole("treeitem").filter({ has }).first();
  }

  /** Clicks a button that shows while the pointer is on a row of the Conflicts view. */
  async rowAction(label: string, action: string): Promise<void> {
    await this.row(label).hover();
    await this.row(label).getByRole("button", { name: action }).click();
  }

  get statusItem(): Locator {
    return this.page.locator('[id="ltlf-ls.ltlf-ls.status"]');
  }

  status(text: string | RegExp): Promise<void> {
    return this.statusItem.filter({ hasText: text }).waitFor();
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator(".notification-toast", { hasText: text });
  }

  async open(name: string): Promise<void> {
    await this.page.mouse.move(0, 0); // A tooltip may be covering the file.
    await this.page.locator(".explorer-folders-view").getByText(name, { exact: true }).click();
    await this.page.locator(`.editor-instance .monaco-editor[data-uri$="/${name}"]`).waitFor();
  }

  /** Runs an entry of the command palette. */
  async command(title: string): Promise<void> {
    const entry = (row: string) =>
      this.page.locator(`.quick-input-list ${row} .label-name`).getByText(title, { exact: true });
    await this.quickInput(`>${title}`, entry("").first());
    // By keyboard: a pointer left over the editor would open and close hovers.
    await eventually(async () => {
      if (await entry(".focused").count()) return;
      await this.page.keyboard.press("ArrowDown");
      assert.fail(`${title} is not selected`);
    });
    await this.page.keyboard.press("Enter");
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.editor.getByRole("textbox").first().focus();
    const entry = this.page.locator(".quick-input-list", { hasText: `line ${line}` });
    await this.quickInput(`:${line}:${column}`, entry);
    await this.page.keyboard.press("Enter");
    await this.cursorIsAt(line, column);
  }

  cursorIsAt(line: number, column: number): Promise<void> {
    return this.page.locator(".statusbar").getByText(`Ln ${line}, Col ${column}`).waitFor();
  }

  /** Opens the hover at the cursor and gives the part with that text. */
  async hover(text: string): Promise<Locator> {
    await this.command("Show or Focus Hover");
    const part = this.page.locator(".monaco-hover .markdown-hover", { hasText: text });
    await part.waitFor();
    return part;
  }

  /** Opens the quick fixes at the cursor and gives the one with that title. */
  async quickFix(title: string | RegExp): Promise<Locator> {
    const fix = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    // The menu is a snapshot, and the server adds fixes as it proves them.
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+.");
      await fix.waitFor({ timeout: 3000 });
    });
    return fix;
  }

  async applyFix(title: string | RegExp): Promise<void> {
    const fix = await this.quickFix(title);
    // An overlay blocks the menu until the pointer has really moved.
    await fix.hover({ force: true });
    await fix.click();
  }

  async save(): Promise<void> {
    const dirty = this.page.locator(".tab.active.dirty").first();
    await dirty.waitFor();
    await this.page.keyboard.press("Control+s");
    await hasCount(dirty, 0);
  }

  /** This build of VS Code does not watch files, but reads the settings when it saves them. */
  async reloadSettings(): Promise<void> {
    const editor = this.page.locator('.monaco-editor[data-uri$="/settings.json"]');
    await this.command("View: Focus First Editor Group");
    await this.command("Preferences: Open Workspace Settings (JSON)");
    await editor.locator(".view-lines", { hasText: "}" }).waitFor();
    await editor.getByRole("textbox").first().focus();
    await this.page.keyboard.press("Control+End");
    await this.page.keyboard.press("Enter");
    await this.save();
    await this.command("View: Close Editor");
    await hasCount(editor, 0);
  }

  async closeReport(): Promise<void> {
    await this.page.locator(".tab[data-resource-name*='ltlf.report']").click({ button: "middle" });
    await hasCount(this.page.locator(".editor-group-container"), 1);
  }

  private async quickInput(text: string, entry: Locator): Promise<void> {
    // The key is lost while the focus is moving, and the list lacks commands that come later.
    await eventually(async () => {
      const input = this.page.locator(".quick-input-box input");
      if (await input.isVisible()) await input.press("Escape", { timeout: 5000 });
      await this.page.keyboard.press("F1");
      await input.fill(text, { timeout: 5000 });
      await entry.waitFor({ timeout: 10_000 });
    });
  }
}
