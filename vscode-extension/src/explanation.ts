/** The explanation page of one file, in a panel beside it that follows each new verdict. */
import * as path from "node:path";
import * as vscode from "vscode";
import { Status, Statuses } from "./statuses";
import { quoted } from "./wording";

const POLICY =
  `<meta http-equiv="Content-Security-Policy" ` +
  `content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">`;
const BLANK = "<!DOCTYPE html><html><head></head><body></body></html>";
/** The lines and fixes of an outdated page may be wrong, so its links are dead. */
const OUTDATED = `<style>
body>:not(.notice){opacity:.5}a[href^="command:"]{pointer-events:none;color:inherit;text-decoration:none}
a.apply{visibility:hidden}
.notice{position:sticky;top:0;z-index:1;margin:0 0 1em;padding:.5em .8em;color:var(--vscode-foreground);
background:var(--vscode-editorWidget-background);border-left:3px solid var(--vscode-editorWarning-foreground)}
</style>`;

function noticeFor(status: Status | undefined, isOpen: boolean): string {
  if (!isOpen) {
    return "The file has been closed.";
  }
  if (!status) {
    return "owltally is not running.";
  }
  return status.state === "checking" || status.busy ? "Checking…" : `Not checked: ${quoted(status.message)}.`;
}

export class ExplanationPanel implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  private uri?: vscode.Uri;
  /** The inference that the page is about, in place of the findings. */
  private question?: unknown;
  private page = BLANK;
  private latestRequest = 0;
  private readonly focusChanged = new vscode.EventEmitter<void>();
  readonly onDidChangeFocus = this.focusChanged.event;
  private readonly listener: vscode.Disposable;

  constructor(
    private readonly statuses: Statuses,
    private readonly fetchPage: (uri: vscode.Uri, mayCheck: boolean, question?: unknown) => Promise<string>,
  ) {
    this.listener = statuses.onDidChange((uri) => {
      if (!uri || uri.toString() === this.uri?.toString()) {
        void this.refresh(false);
      }
    });
  }

  /** The file that the page is about, while the page has the focus. */
  get focused(): vscode.Uri | undefined {
    return this.panel?.active ? this.uri : undefined;
  }

  async show(uri: vscode.Uri, question?: unknown): Promise<void> {
    if (!this.panel) {
      const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
      const options = {
        enableScripts: false,
        enableFindWidget: true,
        enableCommandUris: ["owltally.showLine", "owltally.applyFix"],
        localResourceRoots: [],
      };
      this.panel = vscode.window.createWebviewPanel("owltally.explanation", "", place, options);
      this.panel.onDidChangeViewState(() => this.focusChanged.fire());
      this.panel.onDidDispose(() => {
        this.panel = this.uri = undefined;
        this.focusChanged.fire();
      });
    }
    if (uri.toString() !== this.uri?.toString() || question !== this.question) {
      [this.uri, this.page, this.question] = [uri, BLANK, question];
    }
    this.panel.title = `Explanation of ${path.basename(uri.path)}`;
    this.panel.reveal(undefined, true);
    await this.refresh(true);
  }

  /** Shows a line in the editor that has the file already, and never on top of the page. */
  async showLine(uri: string, line: number): Promise<void> {
    const target = vscode.Uri.parse(uri);
    const editors = vscode.window.visibleTextEditors;
    const shown = (wanted?: vscode.Uri) => editors.find((each) => each.document.uri.toString() === wanted?.toString());
    const spare = this.panel?.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
    const editor = await vscode.window.showTextDocument(target, { viewColumn: (shown(target) ?? shown(this.uri))?.viewColumn ?? spare });
    const text = editor.document.lineAt(Math.min(Math.max(line, 1), editor.document.lineCount) - 1);
    editor.selection = new vscode.Selection(text.range.end, text.range.start.with({ character: text.firstNonWhitespaceCharacterIndex }));
    editor.revealRange(text.range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  private async refresh(mayCheck: boolean): Promise<void> {
    const uri = this.uri;
    if (!uri) {
      return;
    }
    const request = ++this.latestRequest;
    const status = this.statuses.of(uri);
    const isOpen = vscode.workspace.textDocuments.some((each) => each.uri.toString() === uri.toString() && !each.isClosed);
    const isSettled = status && !status.busy && !["checking", "stale", "no-ontology"].includes(status.state);
    if (!isSettled) {
      this.draw(noticeFor(status, isOpen));
    }
    if (isSettled || mayCheck) {
      // A check that was edited away or lost has no page, and its status says why.
      const page = await this.fetchPage(uri, mayCheck, this.question).catch(() => undefined);
      if (request === this.latestRequest) {
        this.page = page ?? this.page;
        this.draw(page ? undefined : noticeFor(this.statuses.of(uri), isOpen));
      }
    }
  }

  private draw(notice?: string): void {
    if (this.panel) {
      const escaped = notice?.replace(/[<&]/g, (each) => `&#${each.charCodeAt(0)};`);
      this.panel.webview.html = this.page
        .replace("<head>", (head) => head + POLICY)
        .replace("</head>", (end) => (notice ? OUTDATED : "") + end)
        .replace("<body>", (body) => body + (notice ? `<p class="notice" role="status">${escaped}</p>` : ""));
    }
  }

  dispose(): void {
    this.panel?.dispose();
    vscode.Disposable.from(this.listener, this.focusChanged).dispose();
  }
}
