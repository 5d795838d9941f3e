// The rows of the Conflicts view, as VS Code asks for them.
import * as vscode from "vscode";
import type { Model } from "../model";
import { plain } from "../plain";
import { explainable, type Row, rowsOf } from "./rows";

const COLOURS: Record<string, string> = {
  error: "problemsErrorIcon.foreground",
  warning: "problemsWarningIcon.foreground",
  pass: "testing.iconPassed",
};

export class ConflictTree implements vscode.TreeDataProvider<Row> {
  readonly onDidChangeTreeData: vscode.Event<void>;
  private readonly parents = new WeakMap<Row, Row>();

  constructor(private readonly model: Model) {
    this.onDidChangeTreeData = model.onDidChange;
  }

  getChildren(row?: Row): Row[] {
    if (!row) return this.model.status ? rowsOf(this.model.status) : [];
    for (const child of row.children) this.parents.set(child, row);
    return row.children;
  }

  getParent(row: Row): Row | undefined {
    return this.parents.get(row);
  }

  getTreeItem(row: Row): vscode.TreeItem {
    const { None, Expanded, Collapsed } = vscode.TreeItemCollapsibleState;
    const colour = COLOURS[row.icon];
    const folding = row.expanded ? Expanded : Collapsed;
    return {
      id: this.idOf(row),
      label: plain(row.label),
      description: plain(row.description),
      tooltip: plain(row.tooltip),
      iconPath: new vscode.ThemeIcon(row.icon, colour ? new vscode.ThemeColor(colour) : undefined),
      collapsibleState: row.children.length > 0 ? folding : None,
      contextValue: row.kind,
      command: { command: "ltlf.view.reveal", title: "Go to Conjunct", arguments: [row] },
    };
  }

  /** A stable id keeps the selection and the folding as results stream in. */
  private idOf(row: Row): string {
    const parent = this.parents.get(row);
    if (parent) return `${this.idOf(parent)} ${parent.children.indexOf(row)}`;
    const { kind, number } = explainable([row])[0]?.finding ?? {};
    return [row.uri, row.kind, kind, number, row.expanded].join(" ");
  }
}
