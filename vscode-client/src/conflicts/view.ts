// The Conflicts view, and the emphasis it puts on the chosen conflict's members.
import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";
import type { Model } from "../model";
import type { Row } from "./rows";
import { ConflictTree } from "./tree";

const INTRODUCED = "conflictsViewIntroduced";

export class ConflictsView implements vscode.Disposable {
  private readonly tree: ConflictTree;
  private readonly view: vscode.TreeView<Row>;
  private readonly subscriptions: vscode.Disposable;
  private readonly emphasis = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.findMatchHighlightBackground"),
    border: "1px dotted",
    // High-contrast themes have this colour instead of the background.
    borderColor: new vscode.ThemeColor("editor.findMatchHighlightBorder"),
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.findMatchForeground"),
    overviewRulerLane: vscode.OverviewRulerLane.Center,
  });

  constructor(
    private readonly model: Model,
    private readonly memory: vscode.Memento,
  ) {
    this.tree = new ConflictTree(model);
    this.view = vscode.window.createTreeView("ltlf.conflicts", {
      treeDataProvider: this.tree,
      showCollapseAll: true,
    });
    this.subscriptions = vscode.Disposable.from(
      this.view,
      this.emphasis,
      model.onDidChange(() => this.update()),
      vscode.window.onDidChangeTextEditorSelection(({ kind }) => {
        const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
        if (kind === Keyboard || kind === Mouse) this.clearEmphasis();
      }),
    );
    this.update();
  }

  /** Jumps to the row's conjunct and emphasises every member of its conflict. */
  async reveal({ uri, place, ranges }: Row): Promise<void> {
    if (!place) return;
    const { start } = rangeOf(place);
    const shown = vscode.window.visibleTextEditors.find((one) => `${one.document.uri}` === uri);
    const editor = await vscode.window.showTextDocument(vscode.Uri.parse(uri), {
      viewColumn: shown?.viewColumn,
      selection: new vscode.Range(start, start),
      preserveFocus: true,
    });
    this.clearEmphasis();
    editor.setDecorations(this.emphasis, ranges.map(rangeOf));
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private clearEmphasis(): void {
    for (const editor of vscode.window.visibleTextEditors) editor.setDecorations(this.emphasis, []);
  }

  private update(): void {
    const { document, state, status } = this.model;
    const hasResults = this.tree.getChildren().length > 0;
    const [searching, further] = [!!status?.searching, !!status?.further];
    // A tick for the file is earned only by a search that left nothing open.
    const clean = !status?.severity;
    this.view.description = document?.uri.path.split("/").at(-1);
    // Only for a list that was cut short: a message that came and went would move the rows.
    const cutShort = hasResults && (further || state === "partial" || state === "undecided");
    this.view.message = cutShort ? status?.message : undefined;
    this.clearEmphasis();
    const context = { active: true, state, hasResults, searching, further, clean };
    for (const [key, value] of Object.entries(context)) {
      void vscode.commands.executeCommand("setContext", `ltlf.${key}`, value);
    }
    if (state === "inconsistent" || state === "partial" || status?.severity === "error")
      this.introduce();
  }

  /** The view is opened for a workspace's first error. */
  private introduce(): void {
    const [first] = this.tree.getChildren();
    if (!first || this.memory.get(INTRODUCED)) return;
    void this.memory.update(INTRODUCED, true);
    // It fails if an edit removes the row in the meantime.
    this.view.reveal(first, { select: false }).then(undefined, () => {});
  }
}

export function rangeOf({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
