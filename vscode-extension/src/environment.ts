/** The private Python environment, made from the wheel that the extension carries. */
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import * as path from "node:path";
import { answerOf, Command, inEnvironment, Machine, run, SetupError, WINDOWS } from "./programs";
import { objectionTo, pythons, WANTED } from "./pythons";

const FOLDER_PREFIX = "environment-";
/** Written last, and holds the wheel's digest: a folder without it is an unfinished install. */
const MARKER = "installed-wheel";
const DAY = 24 * 60 * 60 * 1000;
const LOAD_LIBRARIES = "import ortools.linear_solver.pywraplp, pyoxigraph";

export interface Progress {
  report(step: string): void;
  signal: AbortSignal;
}

function digest(wheel: string): string {
  return createHash("sha256").update(fs.readFileSync(wheel)).digest("hex");
}

function environments(machine: Machine): { folder: string; wheel?: string }[] {
  return fs
    .readdirSync(machine.storage)
    .filter((name) => name.startsWith(FOLDER_PREFIX))
    .map((name) => {
      const folder = path.join(machine.storage, name);
      const marker = path.join(folder, MARKER);
      return { folder, wheel: fs.existsSync(marker) ? fs.readFileSync(marker, "utf8") : undefined };
    });
}

function owltallyIn(folder: string): Command {
  return { program: inEnvironment(folder, "python"), args: ["-I", "-m", "owltally"] };
}

/** The copy installed earlier, unless the wheel has changed or its Python has gone. */
export async function existingCopy(wheel: string, machine: Machine): Promise<Command | undefined> {
  const wanted = digest(wheel);
  for (const environment of environments(machine)) {
    const command = owltallyIn(environment.folder);
    if (environment.wheel === wanted && (await answerOf(command, ["--version"], machine)) !== undefined) {
      return command;
    }
  }
  return undefined;
}

function lastLine(output: string): string {
  return output.trim().split("\n").at(-1)?.trim() ?? "";
}

/** pip ends with "No matching distribution" also when it could not reach the index. */
function causeOfFailure(output: string, python: Command): SetupError {
  if (/No space left|not enough space|Errno 28/i.test(output)) {
    return new SetupError("The disk is too full to install owltally's libraries, which take about 300 MB.");
  }
  if (/CERTIFICATE_VERIFY_FAILED|SSLError/.test(output)) {
    return new SetupError("pip does not trust the package index's certificate. Behind a proxy, set PIP_CERT to the proxy's.");
  }
  if (/Retrying \(|ConnectionError|ProxyError|timed out/.test(output)) {
    return new SetupError("pip could not reach its package index. The first start needs a network connection.");
  }
  const lacking = output.match(/No matching distribution found for ([\w.-]+)/)?.[1];
  if (lacking) {
    return new SetupError(`pip found no build of ${lacking} for ${python.program} on this system.`, "owltally.python");
  }
  return new SetupError(`pip could not install owltally's libraries: ${lastLine(output)}`);
}

async function fill(folder: string, python: Command, wheel: string, machine: Machine, progress: Progress) {
  progress.report("making a Python environment");
  const made = await run(python, ["-I", "-m", "venv", folder], machine, progress.signal);
  if (!made.ok) {
    const cause = /ensurepip|No module named venv/.test(made.output)
      ? "On Debian and Ubuntu, install the package python3-venv."
      : lastLine(made.output);
    throw new SetupError(`${python.program} could not make a virtual environment. ${cause}`, "owltally.python");
  }
  progress.report("downloading and installing its libraries");
  const own = { program: inEnvironment(folder, "python"), args: ["-I"] };
  // Compiling would take most of the time, and most of it for modules that are never imported.
  const install = ["install", "--disable-pip-version-check", "--no-input", "--no-compile", "--only-binary=:all:", wheel];
  const installed = await run(own, ["-m", "pip", ...install], machine, progress.signal);
  if (!installed.ok) {
    throw causeOfFailure(installed.output, python);
  }
  const loaded = await run(own, ["-c", LOAD_LIBRARIES], machine, progress.signal);
  if (!loaded.ok) {
    const advice = WINDOWS ? "Install Microsoft's Visual C++ Redistributable for x64. " : "";
    throw new SetupError(`owltally's libraries were installed, but do not load. ${advice}${lastLine(loaded.output)}`);
  }
  fs.writeFileSync(path.join(folder, MARKER), digest(wheel));
}

function removeOutdated(wheel: string, machine: Machine): void {
  const wanted = digest(wheel);
  for (const environment of environments(machine)) {
    try {
      // A young one may belong to another window, which is installing or running it.
      if (environment.wheel !== wanted && Date.now() - fs.statSync(environment.folder).mtimeMs > DAY) {
        fs.rmSync(environment.folder, { recursive: true });
      }
    } catch (error) {
      machine.log(`Could not remove ${environment.folder}: ${error}`);
    }
  }
}

/** Tries each Python in turn. Every attempt has a folder of its own, so windows never collide. */
export async function installCopy(
  wheel: string,
  chosenPython: Command | undefined,
  machine: Machine,
  progress: Progress,
): Promise<Command> {
  let firstFailure: unknown;
  const objections = [];
  for (const python of chosenPython ? [chosenPython] : await pythons(machine)) {
    const objection = await objectionTo(python, machine);
    if (objection) {
      objections.push(`${python.program} ${objection}`);
      continue;
    }
    const folder = fs.mkdtempSync(path.join(machine.storage, FOLDER_PREFIX));
    try {
      await fill(folder, python, wheel, machine, progress);
      removeOutdated(wheel, machine);
      return owltallyIn(folder);
    } catch (error) {
      await fs.promises.rm(folder, { recursive: true, force: true, maxRetries: 5 });
      if (progress.signal.aborted) {
        throw new SetupError("Installing owltally was cancelled.");
      }
      firstFailure ??= error;
    }
  }
  throw (
    firstFailure ??
    new SetupError(
      `owltally needs ${WANTED}, and ${objections.slice(0, 3).join("; ") || "none was found"}. ` +
        "Install one from python.org and restart VS Code, or name it in the setting owltally.python.",
      "owltally.python",
    )
  );
}
