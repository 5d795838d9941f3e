// Fills dist/ with the bundled extension, the panel's assets and the server's wheel.
import * as fs from "node:fs";
import * as path from "node:path";
import { buildSync } from "esbuild";
import { thisMachine } from "../src/server/locate";
import { findPython } from "../src/server/python";
import { run } from "../src/server/run";

async function main(): Promise<void> {
  fs.rmSync("dist", { recursive: true, force: true });
  buildSync({
    entryPoints: ["src/extension.ts"],
    outdir: "dist",
    bundle: true,
    minify: true,
    keepNames: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
  });
  buildSync({
    entryPoints: ["webview/report.ts", "webview/report.css", "webview/play.ts", "webview/play.css"],
    outdir: "dist/webview",
    bundle: true,
  });

  const program = await findPython(thisMachine());
  const pip = ["-m", "pip", "wheel", "--quiet", "--disable-pip-version-check", "--no-deps"];
  const args = [...pip, "--wheel-dir", path.resolve("dist"), path.resolve("..")];
  await run({ program, args }, { log: console.log });
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
