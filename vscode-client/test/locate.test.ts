import assert from "node:assert/strict";
import { test } from "node:test";
import {
  configuredProgram,
  environmentPython,
  onPath,
  spawnable,
  thisMachine,
} from "../src/server/locate";
import { findPython } from "../src/server/python";
import { posix, windows } from "./machines";

test("PATH is searched in order, without its relative entries", () => {
  const machine = posix(":.:bin:/b c:/a", "ltlf", "bin/ltlf", "/a/ltlf", "/b c/ltlf");
  assert.deepEqual(onPath("ltlf", machine), ["/b c/ltlf", "/a/ltlf"]);
});

test("Windows has semicolons, quotes, .exe and Scripts", () => {
  const program = "C:\\Program Files\\Py\\ltlf.exe";
  const machine = windows('.;C:\\none;"C:\\Program Files\\Py"', program, "ltlf.exe");
  assert.deepEqual(onPath("ltlf", machine), [program]);
  assert.equal(configuredProgram('"C:/Program Files/Py/ltlf"', undefined, machine), program);
  assert.equal(environmentPython("C:\\e", machine), "C:\\e\\Scripts\\python.exe");
});

test("Windows finds batch files, with or without their extension", () => {
  for (const program of ["C:\\shims\\ltlf.bat", "C:\\shims\\ltlf.cmd"]) {
    const machine = windows("C:\\shims", program, "C:\\shims\\ltlf");
    for (const setting of [program, "C:\\shims\\ltlf", "ltlf", program.slice(-8)]) {
      assert.equal(configuredProgram(setting, undefined, machine), program);
    }
  }
  const versioned = windows("C:\\py", "C:\\py\\python3.12.exe");
  assert.deepEqual(onPath("python3.12", versioned), ["C:\\py\\python3.12.exe"]);
});

test("only a batch file gets a shell, with every word quoted", () => {
  const run = (program: string, windows = true) => spawnable({ program, args: ["a b"] }, windows);
  const quoted = '"C:\\R&D (x)\\ltlf.BAT" "a b"';
  assert.deepEqual(run("C:\\R&D (x)\\ltlf.BAT"), { program: quoted, args: [], shell: true });
  assert.equal(run("C:\\100%\\ltlf.exe").shell, false);
  assert.equal(run("/bin/ltlf.bat", false).shell, false);
  assert.throws(() => run("C:\\%TEMP%\\ltlf.bat"), /has a %/);
});

test("a Python from the Microsoft Store is a program, though stat fails on it", () => {
  const failing = (code: string) => () => {
    throw Object.assign(new Error(code), { code });
  };
  const found = (windows: boolean, stat: string, accessSync = () => {}) =>
    thisMachine(windows, { accessSync, statSync: failing(stat) }).isProgram("python.exe");
  assert(found(true, "EACCES") && found(true, "UNKNOWN"));
  assert(!found(true, "ENOENT") && !found(false, "EACCES"));
  assert(!found(true, "EACCES", failing("EPERM")));
});

test("the setting may be a path, a path from home, or a name on PATH", () => {
  const program = "/home/a b/bin/ltlf";
  for (const setting of [program, ` ${program} `, "~/bin/ltlf", "ltlf"]) {
    assert.equal(configuredProgram(setting, undefined, posix("/home/a b/bin", program)), program);
  }
});

test("a relative setting reaches only into a trusted workspace", () => {
  const machine = posix("", "/w/.venv/bin/ltlf", ".venv/bin/ltlf");
  for (const setting of [".venv/bin/ltlf", `\${workspaceFolder}/.venv/bin/ltlf`]) {
    assert.equal(configuredProgram(setting, "/w", machine), "/w/.venv/bin/ltlf");
    assert.throws(() => configuredProgram(setting, undefined, machine), /trusted workspace/);
  }
});

test("a wrong setting is an error, not a reason to run something else", () => {
  const machine = posix("/a", "/a/ltlf");
  assert.throws(() => configuredProgram("/b/ltlf", "/w", machine), /\/b\/ltlf, which is not/);
  assert.throws(() => configuredProgram("ltfl", "/w", machine), /no such program is on PATH/);
});

function pythonAmong(versions: Record<string, string | Error>): Promise<string> {
  return findPython(posix("/a:/b", ...Object.keys(versions)), async (program) => {
    const answer = versions[program] ?? "";
    if (answer instanceof Error) throw answer;
    return answer;
  });
}

test("an old or broken Python is passed over", async () => {
  const found = await pythonAmong({
    "/a/python3": "Python 3.9.2",
    "/a/python": new Error("Python was not found; install it from the Store"),
    "/b/python3.12": "Python 3.12.0rc1",
  });
  assert.equal(found, "/b/python3.12");
});

test("a missing Python and an old one are told apart", async () => {
  await assert.rejects(pythonAmong({}), /3\.11 or later, but no Python is on PATH/);
  await assert.rejects(pythonAmong({ "/a/python3": "Python 3.10.4" }), /python3 is Python 3\.10/);
});
