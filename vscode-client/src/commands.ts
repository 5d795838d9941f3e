// The commands of the manifest. Their ids differ from the server's, which the language client
// registers itself for code lenses and actions.
import * as vscode from "vscode";
import { explainable, type Row, rowsOf } from "./conflicts/rows";
import { type ConflictsView, rangeOf } from "./conflicts/view";
import type { Model } from "./model";
import { plain } from "./plain";
import type { PlayPanel } from "./play/panel";
import { type Review, ReviewPanel } from "./report/review";
import type { Connection } from "./server/connection";

export function registerCommands(
  connection: Connection,
  model: Model,
  view: ConflictsView,
  play: PlayPanel,
  log: vscode.LogOutputChannel,
): vscode.Disposable[] {
  const onDocument = (command: string) => async () => {
    if (!model.document) throw new Error("Open an LTLf or Declare file first.");
    await connection.execute(command, model.document.uri.toString());
  };

  // The editor's context menu passes a URI instead of a row.
  async function explain(given?: Row | vscode.Uri): Promise<void> {
    const row = given && "kind" in given ? given : await chooseResult(model);
    if (!row?.finding) return;
    await connection.execute("ltlf.explainFinding", row.uri, row.finding.kind, row.finding.number);
  }

  async function reveal(row: Row): Promise<void> {
    await view.reveal(row);
    if (row.finding?.range) await explain(row);
  }

  // VS Code passes no row while it is redrawing the view.
  async function disable(row?: Row): Promise<void> {
    if (row) await connection.execute("ltlf.disable", row.uri, row.version, row.place?.start);
  }

  async function importFret(given?: vscode.Uri): Promise<void> {
    const source = given ?? (await chooseExport());
    if (!source) return;
    await connection.started;
    const written = await connection
      .execute("ltlf.importFret", source.toString())
      .catch((error) => {
        throw new Error(plain(error.message));
      });
    if (typeof written === "string")
      await vscode.window.showTextDocument(vscode.Uri.parse(written));
  }

  const reviews = new ReviewPanel();
  async function showReport(): Promise<void> {
    const source = model.document?.uri;
    if (!source) throw new Error("Open an LTLf or Declare file first.");
    const review = await connection.execute("ltlf.reportPage", source.toString());
    if (review) reviews.show(review as Review, source);
  }

  const commands = Object.entries({
    "ltlf.editor.check": onDocument("ltlf.check"),
    "ltlf.editor.stop": onDocument("ltlf.stop"),
    "ltlf.editor.findMore": onDocument("ltlf.findMore"),
    "ltlf.editor.exampleTrace": onDocument("ltlf.exampleTrace"),
    "ltlf.editor.play": () => {
      if (!model.document) throw new Error("Open an LTLf or Declare file first.");
      play.show(model.document.uri);
    },
    "ltlf.editor.explain": explain,
    "ltlf.editor.importFret": importFret,
    "ltlf.editor.report": showReport,
    "ltlf.editor.saveReport": () => reviews.save(),
    "ltlf.view.reveal": reveal,
    "ltlf.view.disable": disable,
    "ltlf.server.restart": () => void connection.restart(),
    "ltlf.server.showOutput": () => log.show(),
  }).map(([id, handler]) => vscode.commands.registerCommand(id, handler));
  return [...commands, reviews];
}

/** The result under the cursor, or the only one; otherwise the user picks. */
async function chooseResult({ document, status }: Model): Promise<Row | undefined> {
  const all = explainable(status ? rowsOf(status) : []);
  if (all.length === 0) throw new Error("There is nothing to explain.");
  const editor = vscode.window.activeTextEditor;
  const cursor = editor?.document === document ? editor?.selection.active : undefined;
  const here = all.filter(({ place, ranges }) =>
    [place, ...ranges].some((range) => cursor && range && rangeOf(range).contains(cursor)),
  );
  const candidates = here.length > 0 ? here : all;
  if (candidates.length === 1) return candidates[0];
  const items = candidates.map((row) => ({
    label: plain(row.label),
    description: plain(row.description),
    row,
  }));
  const options = { placeHolder: "What to explain", matchOnDescription: true };
  return (await vscode.window.showQuickPick(items, options))?.row;
}

/** The JSON file in front; otherwise the user picks one. */
async function chooseExport(): Promise<vscode.Uri | undefined> {
  const open = vscode.window.activeTextEditor?.document.uri;
  if (open?.scheme === "file" && /\.json$/i.test(open.path)) return open;
  const filters = { "FRET export": ["json"] };
  return (await vscode.window.showOpenDialog({ title: "Import a FRET export", filters }))?.[0];
}
