import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { ConflictsView } from "./conflicts/view";
import { Model } from "./model";
import { PlayPanel } from "./play/panel";
import { ReportPanel } from "./report/panel";
import { Connection } from "./server/connection";
import { Setup } from "./server/setup";
import { createStatusBar } from "./statusBar";

let connection: Connection | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("LTLf", { log: true });
  const model = new Model();
  const view = new ConflictsView(model, context.workspaceState);
  const panel = new ReportPanel(context.extensionUri, (...opened) => play.show(...opened));
  connection = new Connection(new Setup(context, log), log, {
    phase: (phase) => model.setPhase(phase),
    status: (status) => model.setStatus(status),
    report: (report) => panel.show(report),
  });
  const play = new PlayPanel(context.extensionUri, connection);
  // Never awaited: it may be waiting for the user to answer.
  const restart = () => void connection?.restart();

  context.subscriptions.push(
    log,
    model,
    view,
    panel,
    play,
    createStatusBar(model),
    ...registerCommands(connection, model, view, play, log),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("ltlf.serverPath")) restart();
    }),
  );
  restart();
}

export async function deactivate(): Promise<void> {
  await connection?.stop();
}
