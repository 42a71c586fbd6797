// Which owltally is run, with shell scripts standing in for the programs on a user's machine.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import { findOwltally } from "../build/launch.js";
import { WANTED } from "../build/pythons.js";

const OWLTALLY = "echo owltally 0.2.0";
const python = (description = "3 12 CPython 64 linux-x86_64") => `
case "$1" in -E) echo python ${description}; exit;; esac
case "$3" in venv) mkdir "$4/bin" && cp "$0" "$4/bin/python";; esac`;
const WORKING_PYTHON = python();
const failingAt = (step, said) => `${WORKING_PYTHON}\ncase "$3" in ${step}*) echo "${said}"; exit 1;; esac`;

function computer(t) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "owltally launch "));
  t.after(() => fs.rmSync(root, { recursive: true }));
  const at = (name) => path.join(root, name);
  fs.mkdirSync(at("workspace"));
  fs.writeFileSync(at("owltally.whl"), "first");
  const steps = [];
  return {
    at,
    steps,
    install(name, script = OWLTALLY) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      fs.writeFileSync(at(name), `#!/bin/sh\ntouch "$0.ran"\n${script}\n`, { mode: 0o755 });
      return at(name);
    },
    async find({ trusted = true, searchPath = [at("bin")], signal = new AbortController().signal, ...settings } = {}) {
      const withProgress = (task) => task({ report: (step) => steps.push(step), signal });
      const workspaceFolders = [at("workspace")];
      const { program } = await findOwltally(
        { path: "", python: "", workspaceFolders, wheel: at("owltally.whl"), runtime: at("runtime"), version: "0.2.1", withProgress, ...settings },
        {
          storage: at("storage"),
          searchPath: searchPath.join(path.delimiter),
          untrustedFolders: trusted ? [] : workspaceFolders,
          log() {},
        },
      );
      return program;
    },
  };
}

test("the setting comes first, then the workspace's environment, then PATH", async (t) => {
  const { install, find } = computer(t);
  assert.equal(install("bin/owltally"), await find());
  assert.equal(install("workspace/.venv/bin/owltally"), await find());
  assert.equal(install("workspace/tools/mine"), await find({ path: "${workspaceFolder}/tools/mine" }));
});

test("a setting that names no program is reported, not passed over", async (t) => {
  const { install, find } = computer(t);
  install("bin/owltally");
  await assert.rejects(find({ path: "tools/absent" }), /owltally\.path names .*absent, but there is no such program/);
});

test("nothing inside an untrusted workspace is run", async (t) => {
  const { at, install, find } = computer(t);
  const inside = [".venv/bin/owltally", "bin/owltally", "bin/python3"].map((name) => install(`workspace/${name}`));
  install("bin/python3", WORKING_PYTHON);
  fs.symlinkSync(at("workspace/bin"), at("linked"));
  const searchPath = [at("workspace/bin"), at("linked"), at("bin")];
  const program = await find({ trusted: false, searchPath, path: "bin/owltally", python: "bin/python3" });
  assert.ok(program.startsWith(at("storage")));
  assert.deepEqual(inside.filter((file) => fs.existsSync(`${file}.ran`)), []);
});

test("the private copy is made once for each wheel", async (t) => {
  const { at, install, find, steps } = computer(t);
  install("bin/owltally", "exit 1");
  install("bin/python3", WORKING_PYTHON);
  const first = await find();
  assert.equal(await find(), first);
  assert.equal(steps.length, 2);
  fs.writeFileSync(at("owltally.whl"), "second");
  assert.notEqual(await find(), first);
});

test("the built-in Python needs no install, and wins over an older owltally", async (t) => {
  const { install, find, steps } = computer(t);
  install("bin/python3", WORKING_PYTHON);
  install("bin/owltally", "echo owltally 0.1.0");
  assert.equal(install("runtime/bin/python"), await find());
  assert.equal(install("bin/owltally", "echo owltally 0.10.0"), await find());
  assert.deepEqual(steps, []);
});

test("a Python that will not do is named with the reason, and gives way to the next", async (t) => {
  const { at, install, find } = computer(t);
  await assert.rejects(find(), /needs a 64-bit Python 3\.11 to 3\.14, and none was found\. Install one/);
  for (const [script, reason] of [
    ["exit 49", /python3 does not run as a Python/],
    [python("3 9 CPython 64 linux-x86_64"), /python3 is Python 3\.9, which is too old/],
    [python("3 15 CPython 64 linux-x86_64"), /python3 is Python 3\.15, which OR-Tools has no build for/],
    [python("3 11 PyPy 64 linux-x86_64"), /is PyPy/],
    [python("3 12 CPython 32 win32"), /is a 32-bit Python/],
    [python("3 12 CPython 64 win-arm64"), /is for Arm/],
  ]) {
    install("bin/python3", script);
    await assert.rejects(find(), reason);
  }
  install("bin/python", failingAt("venv", "ensurepip is not available"));
  await assert.rejects(find(), /python3-venv/);
  install("bin/python3.12", WORKING_PYTHON);
  assert.ok((await find()).startsWith(at("storage")));
});

test("the Pythons that are tried are those of the package's metadata", () => {
  const [, oldest, tooNew] = fs.readFileSync(new URL("../../pyproject.toml", import.meta.url), "utf8").match(/">=3\.(\d+),<3\.(\d+)"/);
  assert.equal(WANTED, `a 64-bit Python 3.${oldest} to 3.${tooNew - 1}`);
});

test("a failed or cancelled install names its cause and leaves nothing behind", async (t) => {
  const { at, install, find } = computer(t);
  const lacking = "ERROR: No matching distribution found for ortools<10,>=9.15";
  for (const [step, said, cause] of [
    ["pip", `WARNING: Retrying (Retry(total=0)) after connection broken\n${lacking}`, /needs a network connection/],
    ["pip", lacking, /no build of ortools for .*python3 on this system/],
    ["pip", "OSError: [Errno 28] No space left on device", /disk is too full/],
    ["pip", "ERROR: something new", /could not install owltally's libraries: ERROR: something new/],
    ["import", "ImportError: libstdc++.so.6: cannot open", /do not load\. ImportError: libstdc/],
  ]) {
    install("bin/python3", failingAt(step, said));
    await assert.rejects(find(), cause);
  }
  await assert.rejects(find({ signal: AbortSignal.abort() }), /was cancelled/);
  assert.deepEqual(fs.readdirSync(at("storage")), []);
});

test("a program that can be run but not looked at is found, as a Microsoft Store alias is", async (t) => {
  const { at, install, find } = computer(t);
  const alias = install("bin/python3", WORKING_PYTHON);
  for (const name of ["statSync", "realpathSync"]) {
    const real = fs[name];
    t.mock.method(fs, name, (file) => (file === alias ? assert.fail("EACCES") : real(file)));
  }
  assert.ok((await find()).startsWith(at("storage")));
});
