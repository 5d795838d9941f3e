// The language client's life: start, restart, stop, and the messages beyond standard LSP.
import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";
import { ExecuteCommandRequest, State } from "vscode-languageclient/node";
import { plain } from "../plain";
import type { Report, Status } from "../protocol";
import { Client } from "./client";
import { type Command, SetupError } from "./locate";
import { openPathSetting, type Setup } from "./setup";

export type Phase = "stopped" | "starting" | "running";

export interface Listener {
  phase(phase: Phase): void;
  status(status: Status): void;
  report(report: Report): void;
}

/** Milliseconds given to a starting server, which may be a program that never answers. */
const PATIENCE = 10_000;

export class Connection {
  /** Settles when the last attempt to start has ended, well or not. */
  started = Promise.resolve();
  private client: Client | undefined;
  private attempt = new AbortController();
  private stopping = Promise.resolve();

  constructor(
    private readonly setup: Setup,
    private readonly log: vscode.LogOutputChannel,
    private readonly listener: Listener,
  ) {}

  /** A later call supersedes this one, which may be waiting on a question for ever. */
  restart(): Promise<void> {
    this.started = this.stopAndStart();
    return this.started;
  }

  private async stopAndStart(): Promise<void> {
    const stopped = this.stop();
    const { signal } = this.attempt;
    try {
      await stopped;
      const command = await this.setup.server(signal);
      if (command && !signal.aborted) await this.start(command);
    } catch (error) {
      if (!signal.aborted) void this.complain(error as Error);
    }
  }

  stop(): Promise<void> {
    this.attempt.abort();
    this.attempt = new AbortController();
    const client = this.client;
    this.client = undefined;
    this.listener.phase("stopped");
    // Clients register the server's commands, so two must never overlap.
    this.stopping = this.stopping.then(async () => {
      if (client?.state === State.Starting) {
        await Promise.race([client.start().catch(() => {}), setTimeout(PATIENCE)]);
      }
      await client?.dispose().catch((error: Error) => this.log.warn(error.message));
    });
    return this.stopping;
  }

  /** Runs a server command. The client first sends any edits it is holding back. */
  async execute(command: string, ...args: unknown[]): Promise<unknown> {
    if (!this.client?.isRunning()) throw new Error("The LTLf server is not running.");
    return this.client.sendRequest(ExecuteCommandRequest.type, { command, arguments: args });
  }

  private async start(command: Command): Promise<void> {
    const line = [command.program, ...command.args].join(" ");
    this.log.info(`Starting ${line}`);
    const client = new Client(command, this.log, () => {
      void this.complain(new Error("The LTLf server keeps ending, so it was not restarted."));
    });
    this.client = client;
    client.onNotification("ltlf/status", (status: Status) => {
      if (client === this.client) this.listener.status(status);
    });
    client.onNotification("ltlf/report", (report: Report) => this.listener.report(report));
    client.onDidChangeState(({ newState }) => {
      if (client !== this.client) return;
      if (newState === State.Running) this.listener.phase("running");
      else this.listener.phase(newState === State.Starting ? "starting" : "stopped");
    });
    await client.start().catch(() => {
      throw new SetupError(`"${line}" did not start as an LTLf server. The output says why.`);
    });
  }

  private async complain(error: Error): Promise<void> {
    this.log.error(error.message);
    const actions = {
      "Try Again": () => this.restart(),
      "Set Path": openPathSetting,
      "Show Output": () => this.log.show(),
    };
    const titles = Object.keys(actions) as (keyof typeof actions)[];
    const choice = await vscode.window.showErrorMessage(plain(error.message), ...titles);
    if (choice) await actions[choice]();
  }
}
