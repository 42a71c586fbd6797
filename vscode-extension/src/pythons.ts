/** Finding a Python that owltally's libraries install on, and saying why one will not do. */
import { answerOf, Command, Machine, onSearchPath, real, WINDOWS } from "./programs";

/** As `requires-python` in pyproject.toml. Newest first. */
const MINORS = [14, 13, 12, 11];
export const WANTED = `a 64-bit Python 3.${MINORS.at(-1)} to 3.${MINORS[0]}`;
// Written so that any Python runs it.
const DESCRIBE =
  "import platform, struct, sys, sysconfig; print('python %d %d %s %d %s' % (sys.version_info[0], " +
  "sys.version_info[1], platform.python_implementation(), 8 * struct.calcsize('P'), sysconfig.get_platform()))";

/** Why OR-Tools has no build for this Python, or nothing if it has. */
export async function objectionTo(python: Command, machine: Machine): Promise<string | undefined> {
  const answer = await answerOf(python, ["-E", "-c", DESCRIBE], machine);
  const [, major, minor, kind, bits, platform] = answer?.match(/^python (\d+) (\d+) (\S+) (\d+) (\S+)/m) ?? [];
  if (!platform) {
    // The stand-in that Windows has when Python is not installed does just this.
    return "does not run as a Python";
  }
  if (major !== "3" || !MINORS.includes(Number(minor))) {
    const isLater = major === "3" && Number(minor) > Math.max(...MINORS);
    return `is Python ${major}.${minor}, ${isLater ? "which OR-Tools has no build for" : "which is too old"}`;
  }
  if (kind !== "CPython") {
    return `is ${kind}, not the standard Python`;
  }
  if (bits !== "64") {
    return `is a ${bits}-bit Python`;
  }
  return platform === "win-arm64" ? "is for Arm, where only the x64 Python runs OR-Tools on Windows" : undefined;
}

/** Windows' launcher would pick the newest by itself, which may be too new. */
async function knownToLauncher(machine: Machine): Promise<string[]> {
  const [program] = WINDOWS ? onSearchPath("py", machine) : [];
  const listing = program && (await answerOf({ program, args: [] }, ["-0p"], machine));
  return listing?.match(/[A-Za-z]:\\.*\.exe/g) ?? [];
}

export async function pythons(machine: Machine): Promise<Command[]> {
  const names = ["python3", "python", ...MINORS.map((minor) => `python3.${minor}`)];
  const found = [...(await knownToLauncher(machine)), ...names.flatMap((name) => onSearchPath(name, machine))];
  return found
    .filter((program, index) => found.findIndex((other) => real(other) === real(program)) === index)
    .map((program) => ({ program, args: [] }));
}
