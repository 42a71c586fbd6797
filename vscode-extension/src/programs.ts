/** Finding and running other programs, without ever running one from an untrusted folder. */
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";

export const WINDOWS = process.platform === "win32";

export interface Command {
  program: string;
  args: string[];
  env?: Record<string, string>;
}

export interface Outcome {
  ok: boolean;
  output: string;
}

export interface Machine {
  /** The extension's own folder. Programs run here, so that none imports from the workspace. */
  storage: string;
  searchPath: string;
  untrustedFolders: string[];
  log(line: string): void;
}

/** A failure whose message tells the user what to do. */
export class SetupError extends Error {
  constructor(
    message: string,
    readonly setting?: "owltally.path" | "owltally.python",
  ) {
    super(message);
  }
}

export function real(file: string): string {
  try {
    return fs.realpathSync(file);
  } catch {
    return file;
  }
}

export function isUntrusted(file: string, machine: Machine): boolean {
  const spellings = [file, real(file), path.join(real(path.dirname(file)), path.basename(file))];
  return machine.untrustedFolders.flatMap((folder) => [folder, real(folder)]).some((folder) =>
    spellings.some((spelling) => {
      const route = path.relative(folder, spelling);
      return route.split(path.sep)[0] !== ".." && !path.isAbsolute(route);
    }),
  );
}

export function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
  } catch {
    return false;
  }
  try {
    return fs.statSync(file).isFile();
  } catch {
    return true; // an alias of the Microsoft Store, which can be run but not looked at
  }
}

/** Every program of this name on the search path, first to last. */
export function onSearchPath(name: string, machine: Machine): string[] {
  const file = WINDOWS && !name.endsWith(".exe") ? `${name}.exe` : name;
  return machine.searchPath
    .split(path.delimiter)
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, file))
    .filter((program) => isProgram(program) && !isUntrusted(program, machine));
}

export function inEnvironment(environment: string, name: string): string {
  return WINDOWS ? path.join(environment, "Scripts", `${name}.exe`) : path.join(environment, "bin", name);
}

/** Runs a command to its end, logging what it prints. */
export function run(command: Command, args: string[], machine: Machine, signal: AbortSignal): Promise<Outcome> {
  const all = [...command.args, ...args];
  machine.log(`> ${command.program} ${all.join(" ")}`);
  return new Promise((resolve) => {
    const options = { cwd: machine.storage, signal, windowsHide: true, maxBuffer: Infinity };
    const child = execFile(command.program, all, options, (error, out, err) => resolve({ ok: !error, output: out + err }));
    for (const stream of [child.stdout, child.stderr]) {
      stream?.on("data", (chunk) => machine.log(String(chunk).trimEnd()));
    }
  });
}

/** What a short command prints, if it succeeds. A virus scanner can hold up a first start for long. */
export async function answerOf(command: Command, args: string[], machine: Machine): Promise<string | undefined> {
  const outcome = await run(command, args, machine, AbortSignal.timeout(90_000)).catch(() => undefined);
  return outcome?.ok ? outcome.output : undefined;
}
