/** Snippets, offered only where they fit, and new frames at the margin of the frame before. */
import * as vscode from "vscode";
import { inLanguages } from "./documents";
import { fits, frameMargin, Snippet, snippetsOf, startsFrame } from "./placing";

const FILES = { "owl-manchester": "manchester", "description-logic": "dl", "owl-functional": "functional" };

/** Typing a frame's keyword moves its line there; choosing it from a list would not. */
export function alignFrame(item: vscode.CompletionItem, document: vscode.TextDocument, position: vscode.Position): void {
  const text = typeof item.insertText === "string" ? item.insertText : item.insertText?.value;
  const line = document.lineAt(position.line);
  const indent = line.firstNonWhitespaceCharacterIndex;
  if (document.languageId !== "owl-manchester" || !startsFrame(text ?? "") || /\s/.test(line.text.slice(indent, position.character))) {
    return;
  }
  const margin = frameMargin((number) => document.lineAt(number).text, position.line);
  if (margin.length < indent && indent <= position.character) {
    const surplus = new vscode.Range(position.line, margin.length, position.line, indent);
    if (item.insertText instanceof vscode.SnippetString) {
      // Its later lines would be indented like the first, so it replaces the indentation itself.
      item.range = new vscode.Range(surplus.start, position);
      item.filterText = document.getText(surplus) + String(item.label);
    } else {
      item.additionalTextEdits = [vscode.TextEdit.delete(surplus)];
    }
  }
}

function offer(snippet: Snippet, document: vscode.TextDocument, position: vscode.Position): vscode.CompletionItem {
  const item = new vscode.CompletionItem(snippet.prefix, vscode.CompletionItemKind.Snippet);
  item.detail = snippet.title;
  item.insertText = new vscode.SnippetString(snippet.body);
  item.sortText = `~${snippet.prefix}`; // after the server's keywords and names
  alignFrame(item, document, position);
  return item;
}

export function registerSnippets(context: vscode.ExtensionContext): vscode.Disposable[] {
  return Object.entries(FILES).map(([language, name]) =>
    vscode.languages.registerCompletionItemProvider(inLanguages([language]), {
      provideCompletionItems(document, position) {
        const before = document.getText(new vscode.Range(Math.max(position.line - 3, 0), 0, position.line, position.character));
        const snippets = snippetsOf(context.asAbsolutePath(`snippets/${name}.json`));
        const items = snippets.filter((each) => fits(each, before, language)).map((each) => offer(each, document, position));
        return new vscode.CompletionList(items, true);
      },
    }),
  );
}
