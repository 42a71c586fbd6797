/** The status bar item: the verdict on the file in the active editor, or on that of the page. */
import * as vscode from "vscode";
import { Status, Statuses } from "./statuses";
import { quoted } from "./wording";

function label({ state, conflicts }: Status): string {
  switch (state) {
    case "checking":
      return "$(sync~spin) checking";
    case "consistent":
      return "$(check) consistent";
    case "conflicts":
      return `$(error) ${conflicts} ${conflicts === 1 ? "conflict" : "conflicts"}`;
    case "invalid":
      return "$(warning) invalid";
    case "stale":
      return "$(circle-large) not checked";
    default:
      return "$(question) undecided";
  }
}

export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);

  constructor(private readonly statuses: Statuses) {
    this.item.name = "owltally";
  }

  /** `isExpected`: a verdict on the file is to come, once the server runs. */
  draw(uri: vscode.Uri | undefined, isExpected: (uri: vscode.Uri) => boolean): void {
    const status = uri && this.statuses.of(uri);
    if (!uri || (status ? status.state === "no-ontology" : !isExpected(uri))) {
      this.item.hide();
      return;
    }
    if (status) {
      this.item.text = label(status);
      this.item.tooltip = `owltally: ${quoted(status.message || status.state)}\nClick for the explanation.`;
      // With arguments, VS Code would make a command anew at each drawing, and lose a click on the last one.
      this.item.command = "owltally.showExplanation";
    } else {
      const hasStopped = this.statuses.server === "stopped";
      this.item.text = hasStopped ? "$(circle-slash) owltally stopped" : "$(sync~spin) owltally starting";
      this.item.tooltip = hasStopped ? "Click to start it again." : "Click for the log.";
      this.item.command = hasStopped ? "owltally.restart" : "owltally.showLog";
    }
    this.item.backgroundColor =
      status?.state === "conflicts" ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
    this.item.show();
  }

  dispose(): void {
    this.item.dispose();
  }
}
