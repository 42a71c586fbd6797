// Real VS Code (code-server) with the .vsix installed, in headless Chromium, and ways to drive it.
import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";

export const EXTENSION = path.join(import.meta.dirname, "..", "..");
export const EXAMPLES = path.join(EXTENSION, "..", "examples");
const PATIENCE = Number(process.env.OWLTALLY_PATIENCE ?? 60) * 1000;
const EDITORS = process.env.OWLTALLY_EDITORS;
const CODE_SERVER = path.join(EDITORS, "node_modules", ".bin", "code-server");
const { chromium } = createRequire(path.join(EDITORS, "package.json"))("playwright-core");

// None of these is owltally's: it has to work without settings.
const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Light Modern",
  "chat.commandCenter.enabled": false,
  "files.autoSave": "off",
  "git.enabled": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "window.title": "${activeEditorShort}",
};
const BROWSER_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

const searchPath = process.env.PATH.split(path.delimiter);
const has = (folder, program) => fs.existsSync(path.join(folder, program));

function listening(editor) {
  return new Promise((resolve, reject) => {
    let log = "";
    editor.stdout.on("data", (chunk) => {
      log += chunk;
      const address = log.match(/listening on http:\/\/(127\.0\.0\.1:\d+)/);
      if (address) resolve(address[1]);
    });
    editor.on("exit", () => reject(new Error(`code-server stopped:\n${log}`)));
  });
}

/** Tries until nothing is thrown. */
export async function eventually(attempt) {
  for (const deadline = Date.now() + PATIENCE; ; await new Promise((resolve) => setTimeout(resolve, 200))) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export class Workbench {
  root = fs.mkdtempSync(path.join(os.tmpdir(), "owltally-vscode-"));
  user = path.join(this.root, "data", "User");
  workspace = path.join(this.root, "my ontologies");

  /** Starts on a folder with these files, on a machine that has no Python on its PATH. */
  async start(files) {
    for (const folder of [this.user, path.join(this.workspace, ".vscode")]) fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(this.user, "settings.json"), JSON.stringify(SETTINGS));
    this.configure({});
    for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(this.workspace, name), text);

    const bin = path.join(this.root, "bin");
    fs.mkdirSync(bin);
    fs.symlinkSync("/bin/sh", path.join(bin, "sh"));

    const password = randomUUID();
    const env = {
      ...process.env,
      PATH: bin,
      VSCODE_CLI: "1", // or it would ask a login shell for its PATH
      PASSWORD: password,
      EXTENSIONS_GALLERY: "{}",
      XDG_DATA_HOME: path.join(this.root, "share"),
    };
    const folders = ["--user-data-dir", path.join(this.root, "data"), "--extensions-dir", path.join(this.root, "ext")];
    const own = [CODE_SERVER, "--config", path.join(this.root, "config.yaml"), ...folders];
    execFileSync(process.execPath, [...own, "--install-extension", path.join(EXTENSION, "owltally-linux-x64.vsix")], { env });
    const quiet = ["--disable-telemetry", "--disable-update-check", "--disable-workspace-trust", "--disable-proxy"];
    this.editor = spawn(process.execPath, [...own, "--bind-addr", "127.0.0.1:0", "--auth", "password", ...quiet], {
      env,
      detached: true,
      stdio: ["ignore", "pipe", "ignore"],
    });
    const host = await listening(this.editor);

    const executablePath = path.join(searchPath.find((folder) => has(folder, "chromium")), "chromium");
    this.browser = await chromium.launch({ executablePath, args: BROWSER_FLAGS });
    this.page = await this.browser.newPage({ viewport: { width: 1366, height: 768 }, colorScheme: "light", locale: "en-US" });
    this.page.setDefaultTimeout(PATIENCE);
    await this.page.goto(`http://${host}/login`);
    await this.page.fill("input[type=password]", password);
    await Promise.all([this.page.waitForURL((url) => url.pathname === "/"), this.press("Enter")]);
    await this.page.goto(`http://${host}/?folder=${encodeURIComponent(this.workspace)}`);
    await this.page.locator(".explorer-item").first().waitFor();
    await this.command("View: Close Primary Side Bar");
  }

  async stop() {
    await this.browser?.close();
    if (this.editor?.exitCode === null) {
      process.kill(-this.editor.pid);
      await once(this.editor, "exit");
    }
    fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 10 });
  }

  /** Replaces the workspace's settings. The editor notices a little later. */
  configure(settings) {
    fs.writeFileSync(path.join(this.workspace, ".vscode", "settings.json"), JSON.stringify(settings));
  }

  /** VS Code indents only once it has coloured the lines above, which it does when idle. */
  async type(text) {
    for (const line of text.split(/(?<=\n)/)) {
      await this.page.keyboard.type(line, { delay: 30 });
      for (let turn = 0; turn < 3; turn++) await this.page.evaluate(() => new Promise((done) => requestIdleCallback(() => done())));
    }
  }

  /** Types until a row of the suggestions has this text. VS Code drops an answer that is slower than the keys, and asks again at the next. */
  async suggestion(typed, hasText, row = ".monaco-list-row.focused") {
    const found = this.page.locator(`.suggest-widget.visible ${row}`, { hasText });
    await this.type(typed);
    await eventually(() =>
      found.waitFor({ timeout: 4000 }).catch(async (error) => {
        await this.press("Escape", "Backspace");
        await this.type(typed.at(-1));
        throw error;
      }),
    );
    return found;
  }

  /** The explanation page, or whatever else is in a webview. */
  get webview() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  get statusItem() {
    return this.page.locator('.statusbar-item[id$="owltally.status"]');
  }

  /** Asks again until the hover has this text: the first answer may come before the check's end. */
  async hover(text) {
    const hover = this.page.locator(".monaco-hover:visible", { hasText: text });
    await eventually(async () => {
      await this.press("Escape", "Control+k", "Control+i");
      await hover.waitFor({ timeout: 3000 });
    });
    return hover;
  }

  /** Leaves the list open. */
  async fixes() {
    await eventually(async () => {
      await this.press("Escape", "Control+.");
      await this.page.locator(".action-widget .monaco-list-row.focused").waitFor({ timeout: 6000 });
    });
    return this.page.locator(".action-widget .monaco-list-row.action").allInnerTexts();
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Keys that come while the focus is moving into a webview or out of it are lost. */
  async pick(typed, row) {
    await eventually(async () => {
      await this.press("F1");
      await this.page.locator(".quick-input-box input").fill(typed, { timeout: 3000 });
      await this.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: row }).waitFor({ timeout: 5000 });
    });
    await this.press("Enter");
  }

  command(title) {
    return this.pick(`>${title}`, title);
  }

  goTo(line, column) {
    return this.pick(`:${line}:${column}`, `Go to line ${line}`);
  }

  async open(name) {
    await this.pick(name, name);
    const editor = this.page.locator(`.monaco-editor[data-uri$="/${name}"]`);
    await editor.waitFor();
    return editor;
  }

  /** The file's text on disk, after saving it. */
  async saved(name) {
    await this.page.locator(".tab.active.dirty").waitFor();
    await this.press("Control+s");
    await this.page.locator(".tab.active.dirty").waitFor({ state: "detached" });
    return fs.readFileSync(path.join(this.workspace, name), "utf8");
  }

  status(text) {
    return this.statusItem.filter({ hasText: text }).waitFor();
  }

  screenshot(name) {
    return this.page.screenshot({ path: path.join(EXTENSION, "build", "screenshots", `${name}.png`) });
  }

  /** What the extension wrote to its output channel. */
  log() {
    const logs = path.join(this.root, "data", "logs");
    return fs
      .readdirSync(logs, { recursive: true })
      .filter((file) => path.basename(file) === "owltally.log")
      .map((file) => fs.readFileSync(path.join(logs, file), "utf8"))
      .join("");
  }
}
