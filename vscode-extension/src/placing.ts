/** Where a snippet fits, and where a frame's margin is. Plain text in, so that it is tested without VS Code. */
import * as fs from "node:fs";

export interface Snippet {
  title: string;
  prefix: string;
  body: string;
  /** It is a part of an axiom, not the start of one. */
  inline?: boolean;
}

const FRAME =
  /^(\s*)(Prefix|Ontology|Import|Class|(Object|Data|Annotation)Property|Individual|Datatype|(Equivalent|Disjoint)(Classes|Properties)|SameIndividual|DifferentIndividuals|Rule):/;
/** After these, the next line goes on with the same axiom. */
const GOES_ON = /([,:([{]|\b(and|or|not|that|some|only|value|inverse|(min|max|exactly) \d+))$/;
const FURTHEST_BACK = 2000; // lines

export function snippetsOf(file: string): Snippet[] {
  const written: Record<string, { prefix: string; body: string | string[] }> = JSON.parse(fs.readFileSync(file, "utf8"));
  return Object.entries(written).map(([title, each]) => ({ ...each, title, body: [each.body].flat().join("\n") }));
}

/** `before` is the text up to the cursor, from a few lines above. Names mostly start in upper case. */
export function fits(snippet: Snippet, before: string, language: string): boolean {
  const [, earlier = "", typed = ""] = before.match(/^([^]*?)([\p{L}\p{N}_]*)$/u) ?? [];
  if (!snippet.prefix.startsWith(typed)) {
    return false;
  }
  if (snippet.inline) {
    return typed.length >= 3 && /(^|[\s(.⊓⊔¬⊑≡])$/.test(earlier) && !/[#%][^\n]*$/.test(earlier);
  }
  const isFirstOnLine = /(^|\n)[ \t]*$/.test(earlier);
  return isFirstOnLine && (language !== "owl-manchester" || !GOES_ON.test(earlier.trimEnd()));
}

export function startsFrame(text: string): boolean {
  return FRAME.test(text);
}

/** The indentation of the nearest frame above this line. */
export function frameMargin(lineAt: (line: number) => string, line: number): string {
  for (let above = line - 1; above >= Math.max(line - FURTHEST_BACK, 0); above--) {
    const frame = lineAt(above).match(FRAME);
    if (frame) {
      return frame[1] ?? "";
    }
  }
  return "";
}
