import { spawn } from "node:child_process";
import * as os from "node:os";
import { type Command, spawnable } from "./locate";

export interface RunOptions {
  signal?: AbortSignal;
  log?(text: string): void;
}

/** Runs a program to its end and gives what it printed. A failure's message is its last words. */
export function run(command: Command, { signal, log }: RunOptions = {}): Promise<string> {
  return new Promise((resolve, reject) => {
    const { program, args, shell } = spawnable(command, process.platform === "win32");
    const child = spawn(program, args, {
      shell,
      // Version managers such as pyenv let the working directory choose the interpreter.
      cwd: os.homedir(),
      stdio: ["ignore", "pipe", "pipe"],
      windowsHide: true,
      signal,
    });
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        output += text;
        log?.(text.trimEnd());
      });
    }
    child.on("error", reject);
    child.on("close", (status) => {
      if (status === 0) return resolve(output);
      const lines = output.trim().split(/\r?\n/);
      const cause = lines.findLast((line) => /error/i.test(line)) ?? lines.at(-1);
      reject(new Error(cause || `${command.program} ended with status ${status}`));
    });
  });
}
