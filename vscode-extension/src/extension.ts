/** Wires the server, the status item and the commands together. The server decides everything. */
import * as fs from "node:fs";
import * as vscode from "vscode";
import { adjustLanguage, isServed, mayBeOntology } from "./documents";
import { ExplanationPanel } from "./explanation";
import { Problems } from "./problems";
import { Server } from "./server";
import { StatusItem } from "./status";
import { Statuses } from "./statuses";
import { registerSnippets } from "./templates";

let running: Server | undefined;

async function openExample(context: vscode.ExtensionContext): Promise<void> {
  const content = fs.readFileSync(context.asAbsolutePath("dist/eu.omn"), "utf8");
  const document = await vscode.workspace.openTextDocument({ language: "owl-manchester", content });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("owltally", { log: true });
  const [statuses, problems] = [new Statuses(), new Problems()];
  const server = (running = new Server(context, log, statuses, problems));
  const item = new StatusItem(statuses);
  const explanation = new ExplanationPanel(statuses, async (uri, check, question) =>
    String(
      await (question
        ? server.execute("owltally.why", uri.toString(), question, "html")
        : server.execute("owltally.explain", uri.toString(), "html", { check })),
    ),
  );

  const servedIn = (editor?: vscode.TextEditor) => (editor && isServed(editor.document) ? editor.document.uri : undefined);
  const subject = () => explanation.focused ?? servedIn(vscode.window.activeTextEditor);
  const isExpected = (uri: vscode.Uri) =>
    vscode.workspace.textDocuments.some((each) => each.uri.toString() === uri.toString() && mayBeOntology(each));
  const draw = () => item.draw(subject(), isExpected);

  function onOntology(action: (uri: vscode.Uri, question?: unknown) => Promise<unknown>) {
    return async (given?: unknown, question?: unknown) => {
      // The walkthrough has the focus when its buttons are pressed, so any visible ontology will do.
      const uri = typeof given === "string" ? vscode.Uri.parse(given) : (subject() ?? vscode.window.visibleTextEditors.map(servedIn).find(Boolean));
      if (!uri) {
        return void vscode.window.showInformationMessage("Open an ontology first.");
      }
      server.wake();
      // A menu passes arguments of its own, and only a link passes the address as a string.
      return action(uri, typeof given === "string" ? question : undefined);
    };
  }

  function notice(document: vscode.TextDocument): void {
    if (statuses.server === "idle" && mayBeOntology(document)) {
      server.wake();
    }
  }

  async function greet(document: vscode.TextDocument): Promise<void> {
    await adjustLanguage(document);
    notice(document);
    draw();
  }

  const commands = {
    "owltally.checkNow": onOntology((uri) => server.execute("owltally.check", uri.toString())),
    "owltally.cancelCheck": onOntology((uri) => server.execute("owltally.cancel", uri.toString())),
    "owltally.showExplanation": onOntology((uri, question) => explanation.show(uri, question)),
    "owltally.showLine": (uri: string, line: number) => explanation.showLine(uri, line),
    "owltally.openExample": () => openExample(context),
    "owltally.restart": () => server.restart(),
    "owltally.showLog": () => log.show(true),
  };
  const restartIfAwake = () => statuses.server !== "idle" && server.restart();
  context.subscriptions.push(
    log,
    statuses,
    problems,
    item,
    explanation,
    ...registerSnippets(context),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(name, run)),
    statuses.onDidChange(draw),
    explanation.onDidChangeFocus(draw),
    vscode.window.onDidChangeActiveTextEditor(draw),
    vscode.workspace.onDidOpenTextDocument(greet),
    vscode.workspace.onDidChangeTextDocument(({ document }) => notice(document)),
    vscode.workspace.onDidGrantWorkspaceTrust(restartIfAwake),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("owltally.path") || change.affectsConfiguration("owltally.python")) {
        void restartIfAwake();
      } else if (change.affectsConfiguration("owltally")) {
        void server.configure();
      }
    }),
  );
  vscode.workspace.textDocuments.forEach(greet);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
