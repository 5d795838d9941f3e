// Finding programs. The machine is a parameter, so Windows layouts are tested everywhere.
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

export interface Command {
  program: string;
  args: string[];
}

export interface Machine {
  windows: boolean;
  home: string;
  searchPath: string;
  isProgram(file: string): boolean;
}

interface Files {
  accessSync(file: string, mode: number): void;
  statSync(file: string): { isFile(): boolean };
}

const WINDOWS_EXTENSIONS = [".exe", ".com", ".bat", ".cmd"];

/** A failure whose message tells the user what to do. */
export class SetupError extends Error {}

export function thisMachine(windows = process.platform === "win32", files: Files = fs): Machine {
  return {
    windows,
    home: os.homedir(),
    searchPath: process.env.PATH ?? "",
    isProgram(file) {
      let accessible = false;
      try {
        files.accessSync(file, fs.constants.X_OK);
        accessible = true;
        return files.statSync(file).isFile();
      } catch (error) {
        // A program from the Microsoft Store is an alias that can be run, but not examined.
        return windows && accessible && (error as NodeJS.ErrnoException).code !== "ENOENT";
      }
    },
  };
}

function paths(machine: Machine): path.PlatformPath {
  return machine.windows ? path.win32 : path.posix;
}

/** The programs that a path can mean. On Windows it may leave out the extension. */
function programsAt(file: string, machine: Machine): string[] {
  const named = WINDOWS_EXTENSIONS.includes(path.win32.extname(file).toLowerCase());
  const files = machine.windows && !named ? WINDOWS_EXTENSIONS.map((end) => file + end) : [file];
  return files.filter((one) => machine.isProgram(one));
}

/** What to give to `spawn`. Windows runs a batch file only through its shell. */
export function spawnable(
  { program, args }: Command,
  windows: boolean,
): Command & { shell: boolean } {
  if (!windows || !/\.(bat|cmd)$/i.test(program)) return { program, args, shell: false };
  const words = [program, ...args];
  // Inside quotes the shell takes every character literally, but for these.
  const unsafe = words.find((word) => /["%\r\n]/.test(word));
  if (unsafe) {
    throw new SetupError(`A batch file cannot be run with ${unsafe}, which has a % or a quote.`);
  }
  return { program: words.map((word) => `"${word}"`).join(" "), args: [], shell: true };
}

function unquote(text: string): string {
  return text.trim().replace(/^"(.*)"$/, "$1");
}

/** Every match on PATH. Relative entries are skipped: they could point into a workspace. */
export function onPath(name: string, machine: Machine): string[] {
  const { delimiter, isAbsolute, join } = paths(machine);
  return machine.searchPath
    .split(delimiter)
    .map(unquote)
    .filter((folder) => isAbsolute(folder))
    .flatMap((folder) => programsAt(join(folder, name), machine));
}

/** The program that `ltlf.serverPath` names. Pass no workspace unless it is trusted. */
export function configuredProgram(
  setting: string,
  trustedWorkspace: string | undefined,
  machine: Machine,
): string {
  const { basename, isAbsolute, join, normalize } = paths(machine);
  let file = unquote(setting)
    .replace(/^~(?=[\\/])/, () => machine.home)
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (basename(file) === file) {
    const [found] = onPath(file, machine);
    if (found) return found;
    throw new SetupError(`ltlf.serverPath is "${file}", but no such program is on PATH.`);
  }
  if (!isAbsolute(file)) {
    if (trustedWorkspace === undefined) {
      throw new SetupError(
        `ltlf.serverPath is relative ("${file}"), so needs a trusted workspace.`,
      );
    }
    file = join(trustedWorkspace, file);
  }
  file = normalize(file);
  const [found] = programsAt(file, machine);
  if (found) return found;
  throw new SetupError(`ltlf.serverPath points to ${file}, which is not a program.`);
}

export function environmentPython(environment: string, machine: Machine): string {
  const parts = machine.windows ? ["Scripts", "python.exe"] : ["bin", "python"];
  return paths(machine).join(environment, ...parts);
}
