// node build.mjs [TARGET…] builds owltally-TARGET.vsix for each target, or for all of them.
// The target "universal" gives owltally.vsix, which has no Python: it installs its wheel on first use.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { createVSIX } from "@vscode/vsce";
import esbuild from "esbuild";

const here = import.meta.dirname;
const dist = path.join(here, "dist");
const runtime = path.join(here, "runtime");
const python = process.env.PYTHON ?? (process.platform === "win32" ? "python" : "python3");
const TARGETS = ["universal", "linux-x64", "win32-x64", "darwin-arm64"];
const run = (program, ...args) => execFileSync(program, args, { cwd: here, stdio: "inherit" });

function buildWheel() {
  // From a copy, since setuptools reuses whatever an earlier build left in the checkout.
  const copy = fs.mkdtempSync(path.join(os.tmpdir(), "owltally-wheel-"));
  const filter = (file) => !/(__pycache__|\.egg-info|\.so)$/.test(file);
  try {
    for (const name of ["pyproject.toml", "README.md", "LICENSE", "reasoner", "grammars", "server"]) {
      fs.cpSync(path.join(here, "..", name), path.join(copy, name), { recursive: true, filter });
    }
    run(python, "-m", "pip", "wheel", "--quiet", "--disable-pip-version-check", "--no-deps", "--wheel-dir", dist, copy);
  } finally {
    fs.rmSync(copy, { recursive: true, force: true });
  }
}

/** The bundle holds other people's code, whose licences ask to be passed on. */
function writeLicences(bundled) {
  const packages = new Set(bundled.map((file) => file.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0]));
  const notices = [...packages].filter(Boolean).sort().map((folder) => {
    const file = fs.readdirSync(path.join(here, folder)).find((name) => /^licen[cs]e/i.test(name));
    return `${path.basename(folder)}\n\n${fs.readFileSync(path.join(here, folder, file), "utf8")}`;
  });
  fs.writeFileSync(path.join(dist, "THIRD-PARTY.txt"), notices.join("\n\n"));
  fs.copyFileSync(path.join(here, "..", "LICENSE"), path.join(dist, "LICENSE.txt"));
}

/** VS Code shows a README's pictures from the web or from within it; a marketplace, only from the web. */
function writeReadme() {
  const readme = fs.readFileSync(path.join(here, "README.md"), "utf8").replace(/\.\.\/docs\/images\/([\w-]+\.png)/g, (file, name) => {
    fs.copyFileSync(path.join(here, file), path.join(dist, name)); // for the walkthrough
    const { IMAGES_URL } = process.env;
    return IMAGES_URL ? `${IMAGES_URL}/${name}` : `data:image/png;base64,${fs.readFileSync(path.join(dist, name), "base64")}`;
  });
  fs.writeFileSync(path.join(dist, "README.md"), readme);
}

async function pack(target) {
  const isUniversal = target === "universal";
  const wheel = path.join(dist, fs.readdirSync(dist).find((name) => name.endsWith(".whl")));
  try {
    if (!isUniversal) run(python, path.join("packaging", "runtime.py"), target, wheel, runtime);
    await createVSIX({
      cwd: here,
      packagePath: path.join(here, isUniversal ? "owltally.vsix" : `owltally-${target}.vsix`),
      target: isUniversal ? undefined : target,
      dependencies: false,
      allowMissingRepository: true,
      skipLicense: true,
      // The search for secrets reads every file, which for a whole Python takes longer than all else.
      allowPackageAllSecrets: !isUniversal,
      allowPackageEnvFile: !isUniversal,
      readmePath: "dist/README.md",
      rewriteRelativeLinks: false,
    });
  } finally {
    fs.rmSync(runtime, { recursive: true, force: true });
  }
}

const wanted = process.argv.length > 2 ? process.argv.slice(2) : TARGETS;
if (!wanted.every((target) => TARGETS.includes(target))) {
  console.error(`The targets are ${TARGETS.join(", ")}.`);
  process.exit(2);
}
fs.rmSync(runtime, { recursive: true, force: true });
fs.rmSync(dist, { recursive: true, force: true });
run(process.execPath, createRequire(import.meta.url).resolve("typescript/bin/tsc"));
const { metafile } = await esbuild.build({
  absWorkingDir: here,
  entryPoints: ["src/extension.ts"],
  outdir: dist,
  bundle: true,
  minify: true,
  metafile: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});
writeLicences(Object.keys(metafile.inputs));
buildWheel();
writeReadme();
fs.copyFileSync(path.join(here, "..", "examples", "eu.omn"), path.join(dist, "eu.omn"));
for (const target of wanted) await pack(target);
