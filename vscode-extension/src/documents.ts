/** Which documents the server is given. It goes by their content, so their language is left alone. */
import * as path from "node:path";
import * as vscode from "vscode";

/** The languages that only this extension serves. */
export const OWN_LANGUAGES = ["owl-manchester", "description-logic", "owl-functional"];
const SHARED_LANGUAGES = ["turtle", "obo"];
const SHARED_FILES = "**/*.{ttl,nt,trig,owl,rdf,owx,obo,jsonld}";

export function inLanguages(languages: string[]) {
  return languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));
}

export const SELECTOR = [...inLanguages([...OWN_LANGUAGES, ...SHARED_LANGUAGES]), { scheme: "file", pattern: SHARED_FILES }];

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SELECTOR, document) > 0;
}

/** A loose test, only so that plain data never starts a server, or installs one. */
export function mayBeOntology(document: vscode.TextDocument): boolean {
  return (
    isServed(document) &&
    (!/\.(ttl|nt|trig|rdf|jsonld)$/i.test(document.fileName) || /owl|rdf-schema|rdfs:|^(Class|Ontology)/m.test(document.getText()))
  );
}

const OPENINGS: [RegExp, string][] = [
  [/^(Prefix|Ontology|Namespace):/, "owl-manchester"],
  [/^(Prefix|Ontology)\s*\(/, "owl-functional"],
  [/^(@prefix|@base|prefix\s|base\s|<[a-z][\w+.-]*:\/\/)/i, "turtle"],
  [/^format-version:/, "obo"],
];
const adjusted = new WeakSet<vscode.TextDocument>();

/** VS Code takes every `.owl` file for XML. Once for each file, so that the user can overrule it. */
export async function adjustLanguage(document: vscode.TextDocument): Promise<void> {
  if (adjusted.has(document) || document.languageId !== "xml" || path.extname(document.uri.path).toLowerCase() !== ".owl") {
    return;
  }
  const lines = document.getText(new vscode.Range(0, 0, 200, 0)).split("\n");
  const first = lines.map((line) => line.trim()).find((line) => line && !line.startsWith("#")) ?? "";
  const language = OPENINGS.find(([opening]) => opening.test(first))?.[1];
  if (language) {
    adjusted.add(document);
    await vscode.languages.setTextDocumentLanguage(document, language);
  }
}
