// One reusable panel beside the editor, for explanations and example traces.
import { randomBytes } from "node:crypto";
import * as vscode from "vscode";
import type { Report } from "../protocol";
import { page } from "./page";

export class ReportPanel implements vscode.Disposable {
  private readonly assets: vscode.Uri;
  private panel: vscode.WebviewPanel | undefined;

  /** The id of the report on show, if more of it is to come. */
  private pending: number | undefined;

  constructor(extension: vscode.Uri) {
    this.assets = vscode.Uri.joinPath(extension, "dist", "webview");
  }

  show(report: Report): void {
    // More of the same report neither takes the focus nor reopens a panel that was closed.
    const update = report.id !== undefined && report.id === this.pending;
    this.pending = report.pending ? report.id : undefined;
    if (update && !this.panel) return;
    this.panel ??= this.create();
    const { webview } = this.panel;
    const asset = (name: string) =>
      `${webview.asWebviewUri(vscode.Uri.joinPath(this.assets, name))}`;
    this.panel.title = report.title.replace(/:.*/s, "");
    webview.html = page(report, {
      style: asset("report.css"),
      script: asset("report.js"),
      nonce: randomBytes(16).toString("hex"),
    });
    if (!update) this.panel.reveal(this.panel.viewColumn);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel("ltlf.report", "", vscode.ViewColumn.Beside, {
      enableScripts: true,
      enableForms: false,
      enableFindWidget: true,
      localResourceRoots: [this.assets],
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
    });
    return panel;
  }
}
