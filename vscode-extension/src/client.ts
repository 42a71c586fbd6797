/** The language client, fitted to VS Code and to the other extensions that serve the same files. */
import * as vscode from "vscode";
import {
  DocumentFormattingRequest,
  DocumentRangeFormattingRequest,
  LanguageClient,
  Middleware,
  State,
} from "vscode-languageclient/node";
import { inLanguages, OWN_LANGUAGES, SELECTOR } from "./documents";
import { Problems } from "./problems";
import { Command } from "./programs";
import { QuietlyStoppingClient } from "./stopping";
import { alignFrame } from "./templates";
import { quoted } from "./wording";

export function serverSettings(): object {
  const settings = vscode.workspace.getConfiguration("owltally");
  return {
    timeout: settings.get("timeout"),
    reasonOn: settings.get("reasonOn"),
    trusted: vscode.workspace.isTrusted,
    pictures: false, // a hover has room for the tally or for its picture; the page has both
    commandLinks: true,
  };
}

function middleware(problems: Problems): Middleware {
  return {
    handleDiagnostics: (uri, diagnostics, next) => next(uri, problems.take(uri, diagnostics)),
    async provideCodeActions(document, range, context, token, next) {
      const actions = await next(document, range, context, token);
      actions?.forEach((action) => (action.title = quoted(action.title)));
      return actions;
    },
    async provideCompletionItem(document, position, context, token, next) {
      const found = await next(document, position, context, token);
      (Array.isArray(found) ? found : found?.items)?.forEach((item) => alignFrame(item, document, position));
      return found;
    },
  };
}

/** With a second formatter for XML, JSON or Turtle, VS Code would stop to ask which is meant. */
function formatOnlyOwnLanguages(client: LanguageClient): void {
  for (const feature of [
    client.getFeature(DocumentFormattingRequest.method),
    client.getFeature(DocumentRangeFormattingRequest.method),
  ]) {
    feature.clear();
    feature.register({ id: feature.registrationType.method, registerOptions: { documentSelector: inLanguages(OWN_LANGUAGES) } });
  }
}

export function clientOf(command: Command, cwd: string, log: vscode.LogOutputChannel, problems: Problems): LanguageClient {
  const client = new QuietlyStoppingClient(
    "owltally",
    { command: command.program, args: [...command.args, "serve"], options: { cwd, env: { ...process.env, ...command.env } } },
    {
      documentSelector: SELECTOR,
      outputChannel: log,
      initializationOptions: serverSettings,
      markdown: { isTrusted: { enabledCommands: ["owltally.showExplanation"] } },
      middleware: middleware(problems),
    },
  );
  // The features are set up just after the state changes, also when the client restarts a server.
  client.onDidChangeState(({ newState }) => {
    if (newState === State.Running) {
      client.start().then(
        () => formatOnlyOwnLanguages(client),
        () => {}, // whoever started it reports that
      );
    }
  });
  return client;
}
