// The language client, configured for this server.
import * as os from "node:os";
import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  type ErrorHandler,
  LanguageClient,
  MessageType,
  RevealOutputChannelOn,
  ShowMessageNotification,
  ShowMessageRequest,
  State,
  type StaticFeature,
} from "vscode-languageclient/node";
import { plain } from "../plain";
import { LANGUAGES, SCHEMES } from "../protocol";
import { type Command, spawnable } from "./locate";

const MOST_RESTARTS = 4;

const ownMessages: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = {
      ltlfStatus: true,
      ltlfStatusBar: true,
      ltlfReport: true,
      ltlfPendingReports: true,
    };
  },
  initialize() {},
  getState: () => ({ kind: "static" }),
  clear() {},
};

/** VS Code's own padding is so thin that a hint reads as part of the formula. */
function setOff(hint: vscode.InlayHint): vscode.InlayHint {
  const gap = "\u00a0\u00a0";
  const { label } = hint;
  hint.label =
    typeof label === "string" ? gap + label : [new vscode.InlayHintLabelPart(gap), ...label];
  return hint;
}

export class Client extends LanguageClient {
  /** `onGiveUp` is called when a server that did run has ended too often to be restarted. */
  constructor(command: Command, log: vscode.LogOutputChannel, onGiveUp: () => void) {
    const { program, args, shell } = spawnable(command, process.platform === "win32");
    super(
      "ltlf",
      "LTLf",
      // Not the default working directory, the workspace: pyenv would let it choose the program.
      { command: program, args, options: { cwd: os.homedir(), shell } },
      {
        documentSelector: LANGUAGES.flatMap((language) =>
          SCHEMES.map((scheme) => ({ language, scheme })),
        ),
        outputChannel: log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        synchronize: { configurationSection: "ltlf" },
        initializationFailedHandler: () => false,
        middleware: {
          provideInlayHints: async (document, range, token, next) =>
            (await next(document, range, token))?.map(setOff),
        },
      },
    );
    this.clientOptions.errorHandler = this.restarting(onGiveUp);
    this.registerFeature(ownMessages);
    // A message may quote a file's name or a setting, which must not become a link.
    this.onNotification(ShowMessageNotification.type, ({ type, message }) => {
      if (type > MessageType.Warning) void vscode.window.showInformationMessage(plain(message));
      else void vscode.window.showWarningMessage(plain(message));
    });
    // The server asks which repair to apply, and a notification's buttons would cut them short.
    this.onRequest(ShowMessageRequest.type, async ({ message, actions = [] }) => {
      const items = actions.map((action) => ({ label: plain(action.title), action }));
      return (await vscode.window.showQuickPick(items, { placeHolder: message }))?.action ?? null;
    });
  }

  /** Only logs: the library would show a notification for each symptom of one failure. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }

  private restarting(onGiveUp: () => void): ErrorHandler {
    let ran = false;
    let restarts = 0;
    this.onDidChangeState(({ newState }) => {
      ran ||= newState === State.Running;
    });
    return {
      error: () => ({ action: ErrorAction.Continue }),
      closed: () => {
        const again = ran && restarts++ < MOST_RESTARTS;
        if (ran && !again) onGiveUp();
        return { action: again ? CloseAction.Restart : CloseAction.DoNotRestart };
      },
    };
  }
}
