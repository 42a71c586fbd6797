/** The life of the language server: find it, start it, stop it. */
import * as fs from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";
import { DidChangeConfigurationNotification, ExecuteCommandRequest, LanguageClient, State } from "vscode-languageclient/node";
import { clientOf, serverSettings } from "./client";
import { Progress } from "./environment";
import { findOwltally } from "./launch";
import { Problems } from "./problems";
import { Command, SetupError } from "./programs";
import { ServerState, Status, Statuses } from "./statuses";

function programSetting(name: "path" | "python"): string {
  const settings = vscode.workspace.getConfiguration("owltally");
  return (vscode.workspace.isTrusted ? settings.get<string>(name) : settings.inspect<string>(name)?.globalValue) ?? "";
}

function withProgress<T>(task: (progress: Progress) => Promise<T>): Thenable<T> {
  const options = { location: vscode.ProgressLocation.Notification, title: "Installing owltally", cancellable: true };
  return vscode.window.withProgress(options, (progress, token) => {
    const abort = new AbortController();
    token.onCancellationRequested(() => abort.abort());
    return task({ report: (message) => progress.report({ message }), signal: abort.signal });
  });
}

export class Server {
  private client?: LanguageClient;
  /** Starts and stops wait for one another, so that there are never two servers. */
  private turn = Promise.resolve();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
    private readonly statuses: Statuses,
    private readonly problems: Problems,
  ) {}

  /** The first start, which waits until there is something to check. */
  wake(): void {
    if (this.statuses.server === "idle") {
      void this.restart();
    }
  }

  /** Left to the client, this would also reach a server that is being stopped, and start it again. */
  async configure(): Promise<void> {
    await this.turn;
    if (this.client?.isRunning()) {
      await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: { owltally: serverSettings() } });
    }
  }

  restart(): Promise<void> {
    this.reset("starting");
    this.turn = this.turn
      .then(() => this.stop())
      .then(() => this.start())
      .catch((error) => void this.complain(error));
    return this.turn;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error) => this.log.warn(`The server did not stop in order: ${error}`));
  }

  async execute(command: string, ...args: unknown[]): Promise<unknown> {
    await this.turn;
    if (!this.client?.isRunning()) {
      throw new Error('owltally is not running. Use the command "owltally: Restart the Server".');
    }
    return this.client.sendRequest(ExecuteCommandRequest.type, { command, arguments: args });
  }

  private find(): Promise<Command> {
    const dist = this.context.asAbsolutePath("dist");
    const wheel = path.join(dist, fs.readdirSync(dist).find((name) => name.endsWith(".whl")) ?? "owltally.whl");
    const runtime = this.context.asAbsolutePath("runtime");
    const version = path.basename(wheel).split("-")[1] ?? "";
    const workspaceFolders = (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
    return findOwltally(
      { path: programSetting("path"), python: programSetting("python"), workspaceFolders, wheel, runtime, version, withProgress },
      {
        storage: this.context.globalStorageUri.fsPath,
        searchPath: process.env.PATH ?? "",
        untrustedFolders: vscode.workspace.isTrusted ? [] : workspaceFolders,
        log: (line) => this.log.info(line),
      },
    );
  }

  private reset(state: ServerState): void {
    this.statuses.reset(state);
    this.problems.clear();
  }

  private async start(): Promise<void> {
    this.reset("starting");
    const command = await this.find();
    this.log.info(`Starting ${command.program}`);
    const client = clientOf(command, this.context.globalStorageUri.fsPath, this.log, this.problems);
    client.onNotification("owltally/status", (status: Status) => this.statuses.update(status));
    client.onDidChangeState(({ newState }) => {
      if (newState !== State.Running && client === this.client) {
        this.reset(newState === State.Starting ? "starting" : "stopped");
      }
    });
    this.client = client;
    await client.start();
  }

  private async complain(error: unknown): Promise<void> {
    this.reset("stopped");
    const message = error instanceof SetupError ? error.message : `owltally did not start: ${error}`;
    this.log.error(message);
    const setting = error instanceof SetupError ? error.setting : undefined;
    const actions = new Map<string, string[]>([
      ["Try Again", ["owltally.restart"]],
      ["Show the Log", ["owltally.showLog"]],
    ]);
    if (setting) {
      actions.set("Open the Setting", ["workbench.action.openSettings", setting]);
    }
    const chosen = await vscode.window.showErrorMessage(message, ...actions.keys());
    const [command, ...args] = actions.get(chosen ?? "") ?? [];
    if (command) {
      await vscode.commands.executeCommand(command, ...args);
    }
  }
}
