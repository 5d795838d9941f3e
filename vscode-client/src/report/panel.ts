// One reusable panel beside the editor, for explanations and example traces.
import { randomBytes } from "node:crypto";
import * as vscode from "vscode";
import type { Report } from "../protocol";
import { page, type Resources } from "./page";

const assets = (extension: vscode.Uri) => vscode.Uri.joinPath(extension, "dist", "webview");

export function createPanel(
  type: string,
  extension: vscode.Uri,
  options: vscode.WebviewPanelOptions,
  column = vscode.ViewColumn.Beside,
): vscode.WebviewPanel {
  return vscode.window.createWebviewPanel(type, "", column, {
    enableScripts: true,
    enableForms: false,
    localResourceRoots: [assets(extension)],
    ...options,
  });
}

export function resourcesOf(
  webview: vscode.Webview,
  extension: vscode.Uri,
  name: string,
): Resources {
  const asset = (file: string) =>
    `${webview.asWebviewUri(vscode.Uri.joinPath(assets(extension), file))}`;
  const nonce = randomBytes(16).toString("hex");
  return { style: asset(`${name}.css`), script: asset(`${name}.js`), nonce };
}

export class ReportPanel implements vscode.Disposable {
  private report: Report | undefined;
  private panel: vscode.WebviewPanel | undefined;

  /** The id of the report on show, if more of it is to come. */
  private pending: number | undefined;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly play: (uri: vscode.Uri, request: object, column?: vscode.ViewColumn) => void,
  ) {}

  show(report: Report): void {
    // More of the same report neither takes the focus nor reopens a panel that was closed.
    const update = report.id !== undefined && report.id === this.pending;
    this.pending = report.pending ? report.id : undefined;
    if (update && !this.panel) return;
    this.panel ??= this.create();
    const { webview } = this.panel;
    this.report = report;
    this.panel.title = report.title.replace(/:.*/s, "");
    webview.html = page(report, resourcesOf(webview, this.extension, "report"));
    if (!update) this.panel.reveal(this.panel.viewColumn);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(): vscode.WebviewPanel {
    const panel = createPanel("ltlf.report", this.extension, { enableFindWidget: true });
    panel.webview.onDidReceiveMessage(({ play }: { play: number }) => {
      const { uri = "", sections = [] } = this.report ?? {};
      const trace = sections[play]?.trace;
      if (trace) this.play(vscode.Uri.parse(uri), { trace, title: panel.title }, panel.viewColumn);
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
    });
    return panel;
  }
}
