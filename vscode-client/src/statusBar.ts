import * as vscode from "vscode";
import type { Model, ShownState } from "./model";
import { plain } from "./plain";
import type { Status } from "./protocol";

interface Look {
  icon: string;
  /** Shown until the server has sent a message of its own. */
  fallback?: string;
  command: string;
  action: string;
}

const showConflicts = { command: "ltlf.conflicts.focus", action: "Show the conflicts" };
const showProblems = { command: "workbench.actions.view.problems", action: "Show problems" };
const further = { command: "ltlf.editor.findMore", action: "Search further" };
const check = { command: "ltlf.editor.check", action: "Check now" };

const LOOKS: Record<Exclude<ShownState, "none">, Look> = {
  stopped: {
    icon: "debug-disconnect",
    fallback: "LTLf server not running",
    command: "ltlf.server.restart",
    action: "Start the server",
  },
  starting: {
    icon: "loading~spin",
    fallback: "LTLf server starting",
    command: "ltlf.server.showOutput",
    action: "Show the output",
  },
  checking: {
    icon: "loading~spin",
    fallback: "Checking…",
    command: "ltlf.editor.stop",
    action: "Stop checking",
  },
  consistent: {
    icon: "pass",
    command: "ltlf.editor.exampleTrace",
    action: "Show an example trace",
  },
  inconsistent: { icon: "error", ...showConflicts },
  partial: { icon: "error", ...showConflicts },
  undecided: { icon: "question", ...check },
  edited: { icon: "edit", ...check },
  invalid: { icon: "warning", ...showProblems },
};

/** A consistent file gets its tick only if nothing else was found in it, or left undecided. */
function lookOf(state: Exclude<ShownState, "none">, status: Status | undefined): Look {
  if (state === "undecided" && status?.further) return { icon: "question", ...further };
  if (state !== "consistent") return LOOKS[state];
  if (status?.severity === "error") return { icon: "error", ...showConflicts };
  if (status?.searching) return LOOKS.checking;
  if (status?.further) return { icon: "warning", ...further };
  return status?.severity ? { icon: "warning", ...showProblems } : LOOKS.consistent;
}

export function createStatusBar(model: Model): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "LTLf";

  function update(): void {
    if (model.state === "none") {
      item.hide();
      return;
    }
    const look = lookOf(model.state, model.status);
    const message = plain(model.status?.message ?? look.fallback ?? "");
    item.text = `$(${look.icon}) ${message}`;
    item.tooltip = `LTLf: ${look.action}`;
    item.command = look.command;
    item.accessibilityInformation = { label: `LTLf: ${message}. ${look.action}`, role: "button" };
    item.show();
  }

  update();
  return vscode.Disposable.from(item, model.onDidChange(update));
}
