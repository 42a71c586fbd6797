/** Chooses the owltally to run: the configured one, an installed one, the built-in one, or a private copy. */
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { existingCopy, installCopy, Progress } from "./environment";
import { answerOf, Command, inEnvironment, isProgram, isUntrusted, Machine, onSearchPath, SetupError, WINDOWS } from "./programs";

export interface Choices {
  path: string;
  python: string;
  workspaceFolders: string[];
  wheel: string;
  /** The folder of the Python that a self-contained package has. */
  runtime: string;
  version: string;
  withProgress<T>(task: (progress: Progress) => Promise<T>): PromiseLike<T>;
}

/** Where systems keep the certificates that they trust. The built-in Python brings none. */
const CERTIFICATES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
];

function isOlder(answer: string, version: string): boolean {
  const release = (text: string) => text.match(/\d+\.\d+/)?.[0] ?? "0.0";
  return release(answer).localeCompare(release(version), "en", { numeric: true }) < 0;
}

function configured(setting: "path" | "python", choices: Choices, machine: Machine): Command | undefined {
  const written = choices[setting].trim();
  if (!written) {
    return undefined;
  }
  const root = choices.workspaceFolders[0] ?? os.homedir();
  const expanded = written.replace("${workspaceFolder}", () => root).replace(/^~(?=[\\/])/, () => os.homedir());
  const program = /[\\/]/.test(expanded) ? path.resolve(root, expanded) : onSearchPath(expanded, machine)[0];
  if (program && isUntrusted(program, machine)) {
    machine.log(`Not running ${program}: it is inside a workspace that is not trusted.`);
    return undefined;
  }
  if (!program || !isProgram(program)) {
    throw new SetupError(
      `The setting owltally.${setting} names ${program ?? written}, but there is no such program. Correct it, or leave it empty.`,
      `owltally.${setting}`,
    );
  }
  return { program, args: [] };
}

async function installed(choices: Choices, machine: Machine): Promise<Command | undefined> {
  const inWorkspace = choices.workspaceFolders
    .map((folder) => inEnvironment(path.join(folder, ".venv"), "owltally"))
    .filter((program) => isProgram(program) && !isUntrusted(program, machine));
  for (const program of [...inWorkspace, ...onSearchPath("owltally", machine)]) {
    const command = { program, args: [] };
    const answer = await answerOf(command, ["--version"], machine);
    if (answer !== undefined && !isOlder(answer, choices.version)) {
      return command;
    }
    machine.log(`Passing over ${program}: it is older than the extension, or does not run.`);
  }
  return undefined;
}

async function builtIn(choices: Choices, machine: Machine): Promise<Command | undefined> {
  const program = path.join(choices.runtime, WINDOWS ? "python.exe" : "bin/python");
  const certificates = process.env.SSL_CERT_FILE ?? (WINDOWS ? undefined : CERTIFICATES.find((file) => fs.existsSync(file)));
  const command = { program, args: ["-m", "owltally"], env: certificates ? { SSL_CERT_FILE: certificates } : undefined };
  return fs.existsSync(program) && (await answerOf(command, ["--version"], machine)) !== undefined ? command : undefined;
}

export async function findOwltally(choices: Choices, machine: Machine): Promise<Command> {
  fs.mkdirSync(machine.storage, { recursive: true });
  return (
    configured("path", choices, machine) ??
    (await installed(choices, machine)) ??
    (await builtIn(choices, machine)) ??
    (await existingCopy(choices.wheel, machine)) ??
    (await choices.withProgress((progress) =>
      installCopy(choices.wheel, configured("python", choices, machine), machine, progress),
    ))
  );
}
