/** Diagnostics as VS Code shows them best: one row for a conflict, and a quiet line under its other axioms. */
import * as vscode from "vscode";
import { quoted } from "./wording";

/** These list their other axioms, which would fill the hover and Problems. The hover links to them. */
const WITH_EXPLANATION = ["inconsistent", "unsatisfiable-class", "unsatisfiable-property"];

function isExplained(diagnostic: vscode.Diagnostic): boolean {
  const code = typeof diagnostic.code === "object" ? diagnostic.code.value : diagnostic.code;
  return WITH_EXPLANATION.includes(String(code));
}

export class Problems implements vscode.Disposable {
  /** VS Code marks a hint only with three dots at its start. */
  private readonly underline = vscode.window.createTextEditorDecorationType({
    textDecoration: "underline dotted var(--vscode-owltally-conflictAxiom) 1px; text-underline-offset: 4px",
    overviewRulerColor: new vscode.ThemeColor("owltally.conflictAxiom"),
    overviewRulerLane: vscode.OverviewRulerLane.Center,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  private readonly underlined = new Map<string, vscode.Range[]>();
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(() => this.draw());

  /** Underlines the hints of conflicts, and gives back the diagnostics that are left to list. */
  take(uri: vscode.Uri, diagnostics: vscode.Diagnostic[]): vscode.Diagnostic[] {
    const isQuiet = (each: vscode.Diagnostic) => each.severity === vscode.DiagnosticSeverity.Hint && isExplained(each);
    const ranges = diagnostics.filter(isQuiet).map((each) => each.range);
    if (ranges.length) {
      this.underlined.set(uri.toString(), ranges);
    } else {
      this.underlined.delete(uri.toString());
    }
    this.draw(uri);
    const listed = diagnostics.filter((each) => !isQuiet(each));
    for (const each of listed) {
      each.message = quoted(each.message);
      each.relatedInformation = isExplained(each) ? undefined : each.relatedInformation;
      each.relatedInformation?.forEach((link) => (link.message = quoted(link.message)));
    }
    return listed;
  }

  clear(): void {
    this.underlined.clear();
    this.draw();
  }

  private draw(only?: vscode.Uri): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const uri = editor.document.uri.toString();
      if (!only || uri === only.toString()) {
        editor.setDecorations(this.underline, this.underlined.get(uri) ?? []);
      }
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.underline, this.listener).dispose();
  }
}
