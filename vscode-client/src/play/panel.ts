// The panel in which a run is played. It holds the run; the server works out all the rest.
import * as vscode from "vscode";
import { LSPErrorCodes } from "vscode-languageclient";
import { rangeOf } from "../conflicts/view";
import { plain } from "../plain";
import { shell } from "../report/page";
import { createPanel, resourcesOf } from "../report/panel";
import type { Connection } from "../server/connection";
import { FRAME } from "./page";
import type { Action, Shown, Source, View } from "./protocol";

/** Milliseconds without typing, after which the run is replayed. */
const PAUSE = 300;
const MOST_UNDONE = 200;

interface Play {
  uri: vscode.Uri;
  view?: View;
  /** Of the steps on show, if the user has moved them. */
  first?: number;
  earlier: unknown[];
}

export class PlayPanel implements vscode.Disposable {
  /** By document. A run outlasts its panel, so closing that loses nothing. */
  private readonly plays = new Map<string, Play>();
  private readonly watcher: vscode.Disposable;
  private panel: vscode.WebviewPanel | undefined;
  private play: Play | undefined;
  private notice: Shown["notice"];
  private queue = Promise.resolve();
  private waiting = 0;
  private typing: NodeJS.Timeout | undefined;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly connection: Connection,
  ) {
    this.watcher = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      const { play } = this;
      if (!this.panel || `${document.uri}` !== `${play?.uri}` || !contentChanges.length) return;
      clearTimeout(this.typing);
      this.typing = setTimeout(() => this.enqueue((own) => this.ask(own, {})), PAUSE);
    });
  }

  /** Without a request, the document's run goes on where it was left. */
  show(uri: vscode.Uri, request?: object, column?: vscode.ViewColumn): void {
    this.play = this.plays.get(`${uri}`) ?? { uri, earlier: [] };
    this.plays.set(`${uri}`, this.play);
    this.notice = undefined;
    this.panel ??= this.create(column);
    this.panel.title = `Play ${uri.path.split("/").pop()}`;
    this.panel.reveal(this.panel.viewColumn);
    this.enqueue((play) => (request ? this.open(play, request) : this.ask(play, {})));
  }

  dispose(): void {
    clearTimeout(this.typing);
    this.watcher.dispose();
    this.panel?.dispose();
  }

  private create(column?: vscode.ViewColumn): vscode.WebviewPanel {
    const panel = createPanel(
      "ltlf.play",
      this.extension,
      { retainContextWhenHidden: true },
      column,
    );
    panel.webview.html = shell("Play", FRAME, resourcesOf(panel.webview, this.extension, "play"));
    panel.webview.onDidReceiveMessage((action: Action) => {
      if (action.do === "ready") return this.post();
      if (action.do === "reveal") return void this.reveal(action.rule);
      this.notice = undefined;
      this.enqueue((play) => this.act(play, action));
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
    });
    return panel;
  }

  /** Each piece of work starts from the run that the one before it left. */
  private enqueue(work: (play: Play) => Promise<void>): void {
    const { play } = this;
    if (!play) return;
    this.waiting++;
    this.post();
    this.queue = this.queue.then(async () => {
      await work(play).catch((error: Error) => {
        this.notice = { text: error.message, error: true };
      });
      this.waiting--;
      this.post();
    });
  }

  private async act(play: Play, action: Action): Promise<void> {
    const run = play.view?.run;
    if (action.do === "change") {
      if (action.change.kind !== "set") play.first = undefined;
      await this.ask(play, { change: action.change });
      this.remember(play, run);
    } else if (action.do === "undo" && play.earlier.length) {
      await this.ask(play, { run: play.earlier.at(-1) });
      play.earlier.pop();
    } else if (action.do === "scroll") {
      play.first = action.first;
      await this.ask(play, {});
    } else if (action.do === "further") {
      await this.ask(play, { further: true });
    } else if (action.do === "open") {
      const request = await this.choose(play);
      if (request) await this.open(play, request);
    } else if (run && (action.do === "accept" || action.do === "reject")) {
      const saved = await this.execute<{ message: string }>(play, "ltlf.savePlay", run, action.do);
      this.notice = { text: saved.message, error: false };
      await this.ask(play, {});
    }
  }

  private async open(play: Play, request: object): Promise<void> {
    const run = play.view?.run;
    play.first = undefined;
    await this.ask(play, { run: undefined, ...request });
    this.remember(play, run);
  }

  private remember(play: Play, run: unknown): void {
    if (run && JSON.stringify(run) !== JSON.stringify(play.view?.run)) {
      play.earlier = [...play.earlier.slice(-MOST_UNDONE), run];
    }
  }

  private async ask(play: Play, request: object): Promise<void> {
    const whole = { run: play.view?.run, first: play.first, ...request };
    play.view = (await this.execute<View | null>(play, "ltlf.play", whole)) ?? play.view;
    if (this.notice?.error) this.notice = undefined;
  }

  private async execute<T>(play: Play, command: string, ...args: unknown[]): Promise<T> {
    await this.connection.started;
    await vscode.workspace.openTextDocument(play.uri); // Its editor may have been closed.
    return this.connection.execute(command, `${play.uri}`, ...args).then(
      (result) => result as T,
      (error) => {
        if (error.code !== LSPErrorCodes.ContentModified) throw error;
        return this.execute(play, command, ...args);
      },
    );
  }

  private async choose(play: Play): Promise<object | undefined> {
    const sources = await this.execute<Source[]>(play, "ltlf.playSources");
    const items = sources.map(({ label, detail, request }) => ({
      label: plain(label),
      description: plain(detail),
      request: request as object | undefined,
    }));
    items.push({ label: "A recorded run…", description: "A table or a log", request: undefined });
    const options = { placeHolder: "What to play", matchOnDescription: true };
    const picked = await vscode.window.showQuickPick(items, options);
    if (!picked || picked.request) return picked?.request;
    const defaultUri = vscode.Uri.joinPath(play.uri, "..");
    const [file] = (await vscode.window.showOpenDialog({ title: "Play a run", defaultUri })) ?? [];
    return file && { file: file.fsPath };
  }

  private async reveal(rule: number): Promise<void> {
    const { uri, view } = this.play ?? {};
    const range = view?.rules[rule]?.range;
    if (!uri || !range) return;
    const editor = vscode.window.visibleTextEditors.find((it) => `${it.document.uri}` === `${uri}`);
    const viewColumn = editor?.viewColumn ?? vscode.ViewColumn.One;
    await vscode.window.showTextDocument(uri, { viewColumn, selection: rangeOf(range) });
  }

  private post(): void {
    const { uri, view, earlier = [] } = this.play ?? {};
    const document = vscode.workspace.textDocuments.find((it) => `${it.uri}` === `${uri}`);
    const stale = !!document && document.version !== view?.version;
    const { notice, waiting } = this;
    const shown: Shown = { view, stale, notice, busy: waiting > 0, canUndo: earlier.length > 0 };
    void this.panel?.webview.postMessage(shown);
  }
}
