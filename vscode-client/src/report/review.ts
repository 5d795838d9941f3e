// The page of `ltlf report`, beside the editor. The server writes it, and it has no script.
import * as vscode from "vscode";

export interface Review {
  title: string;
  html: string;
}

export class ReviewPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private shown: { review: Review; source: vscode.Uri } | undefined;

  show(review: Review, source: vscode.Uri): void {
    this.panel ??= this.create();
    this.shown = { review, source };
    this.panel.title = `Report: ${review.title}`;
    this.panel.webview.html = review.html;
    this.panel.reveal(this.panel.viewColumn);
  }

  /** A webview can be neither printed nor sent to anyone, but a file can. */
  async save(): Promise<void> {
    if (!this.shown) throw new Error("Show a report first.");
    const { review, source } = this.shown;
    const beside = source.with({ path: source.path.replace(/(\.[^./]*)?$/, ".html") });
    const target = await vscode.window.showSaveDialog({
      defaultUri: source.scheme === "untitled" ? undefined : beside,
      filters: { "Web page": ["html"] },
    });
    if (target) await vscode.workspace.fs.writeFile(target, Buffer.from(review.html));
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel("ltlf.review", "", vscode.ViewColumn.Beside, {
      enableFindWidget: true,
      localResourceRoots: [],
      retainContextWhenHidden: true,
    });
    panel.onDidDispose(() => {
      this.panel = this.shown = undefined;
    });
    return panel;
  }
}
