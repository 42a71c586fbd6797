// The set-up that docs/editors.md gives, in headless Neovim, with the copy that the universal .vsix installs.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import { findOwltally } from "../../build/launch.js";

const extension = path.join(import.meta.dirname, "..", "..");
const checkout = path.join(extension, "..");

test("the documented Neovim set-up shows, explains and repairs a conflict", async (t) => {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "owltally-neovim-"));
  t.after(() => fs.rmSync(root, { recursive: true, force: true }));
  const wheel = path.join(extension, "dist", fs.readdirSync(path.join(extension, "dist")).find((name) => name.endsWith(".whl")));
  const withProgress = (task) => task({ report() {}, signal: AbortSignal.timeout(300_000) });
  const { program } = await findOwltally(
    { path: "", python: process.env.PYTHON, workspaceFolders: [], wheel, runtime: root, version: "", withProgress },
    { storage: path.join(root, "storage"), searchPath: "", untrustedFolders: [], log() {} },
  );
  const bin = path.dirname(program);

  const [, setUp] = fs.readFileSync(path.join(checkout, "docs", "editors.md"), "utf8").match(/```lua\n([^`]*)```/);
  const workspace = path.join(root, "ontologies");
  fs.mkdirSync(workspace);
  fs.writeFileSync(path.join(root, "init.lua"), setUp);
  fs.copyFileSync(path.join(checkout, "examples", "eu.omn"), path.join(workspace, "eu.omn"));
  fs.copyFileSync(path.join(import.meta.dirname, "neovim.lua"), path.join(root, "steps.lua"));
  const args = ["--headless", "-u", "../init.lua", "-i", "NONE", "-n", "eu.omn", "-c", "luafile ../steps.lua"];
  const env = { ...process.env, PATH: bin + path.delimiter + process.env.PATH, XDG_CACHE_HOME: root };
  const { status, stderr } = spawnSync("nvim", args, { cwd: workspace, env, encoding: "utf8", timeout: 180_000 });
  assert.equal(status, 0, stderr);
  assert.match(stderr, /repaired/);
});
