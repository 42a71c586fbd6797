/** What is known of each file's current text. */
import * as vscode from "vscode";

/** The parameters of the notification `owltally/status`. */
export interface Status {
  uri: string;
  version: number;
  state: "checking" | "consistent" | "conflicts" | "unknown" | "invalid" | "stale" | "no-ontology";
  conflicts: number;
  message: string;
  busy: boolean;
}

export type ServerState = "idle" | "starting" | "stopped";

export class Statuses implements vscode.Disposable {
  server: ServerState = "idle";
  private readonly known = new Map<string, Status>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri | undefined>();
  /** With the file, or with nothing if all have changed. */
  readonly onDidChange = this.changed.event;
  private readonly listeners = [
    vscode.workspace.onDidChangeTextDocument(({ document }) => this.outdate(document)),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => this.known.delete(uri.toString()) && this.changed.fire(uri)),
  ];

  of(uri: vscode.Uri): Status | undefined {
    return this.known.get(uri.toString());
  }

  update(status: Status): void {
    const uri = vscode.Uri.parse(status.uri);
    const document = vscode.workspace.textDocuments.find((each) => each.uri.toString() === uri.toString());
    if (document) {
      this.known.set(uri.toString(), status);
      if (!this.outdate(document)) {
        this.changed.fire(uri);
      }
    }
  }

  /** Forgets all verdicts: they belonged to a server that is no more. */
  reset(server: ServerState): void {
    this.server = server;
    this.known.clear();
    this.changed.fire(undefined);
  }

  /** A verdict does not outlast its text, even for the pause before the next check. */
  private outdate(document: vscode.TextDocument): boolean {
    const status = this.of(document.uri);
    if (!status || status.version >= document.version || status.state === "no-ontology") {
      return false;
    }
    const waitsForSave = vscode.workspace.getConfiguration("owltally").get("reasonOn") === "save";
    const [state, message] = waitsForSave ? (["stale", "edited; save to check"] as const) : (["checking", "checking"] as const);
    this.known.set(document.uri.toString(), { ...status, version: document.version, state, message, busy: false });
    this.changed.fire(document.uri);
    return true;
  }

  dispose(): void {
    vscode.Disposable.from(this.changed, ...this.listeners).dispose();
  }
}
