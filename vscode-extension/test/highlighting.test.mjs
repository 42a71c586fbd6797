// The TextMate grammars, run by the engine that VS Code uses.
import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

await oniguruma.loadWASM(fs.readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar: async () => null });

async function coloured(language, line) {
  const source = fs.readFileSync(new URL(`../syntaxes/${language}.json`, import.meta.url), "utf8");
  const grammar = await registry.addGrammar(JSON.parse(source));
  return grammar
    .tokenizeLine(line, textmate.INITIAL)
    .tokens.filter(({ scopes }) => scopes.length > 1)
    .map(({ startIndex, endIndex, scopes }) => `${line.slice(startIndex, endIndex)}=${scopes[1].split(".")[0]}`)
    .join(" ");
}

test("Manchester syntax", async () => {
  assert.equal(
    await coloured("manchester", "Class: <http://x#A> SubClassOf: ex:has-value max 2 'a or b' # some"),
    "Class:=keyword <http://x#A>=markup SubClassOf:=storage ex:=entity max=keyword 2=constant 'a or b'=variable # some=comment",
  );
  assert.equal(await coloured("manchester", "integer[<5,>1]"), "<=keyword 5=constant >=keyword 1=constant");
});

test("DL notation", async () => {
  assert.equal(
    await coloured("dl", "A1 ⊑ \\geq 2 r⁻.⊤ and X_{1} % or"),
    "⊑=keyword \\geq=keyword 2=constant ⁻=keyword ⊤=constant and=keyword % or=comment",
  );
});

test("Turtle", async () => {
  assert.equal(
    await coloured("turtle", "ex:a1 a owl:Class ; <http://x#p> 2.5, '#' . # a"),
    "ex:=entity a=keyword owl:Class=storage <http://x#p>=markup 2.5=constant '=string #=string '=string # a=comment",
  );
  assert.equal(await coloured("turtle", '"""a "b" """@en 1 .'), '"""=string a "b" =string """@en=string 1=constant');
});

test("OBO", async () => {
  assert.equal(await coloured("obo", "is_a: GO:0005634 ! true"), "is_a:=storage GO:=entity ! true=comment");
  assert.equal(await coloured("obo", `name: 5" EXACT`), `name:=storage  5" EXACT=string`);
});

test("functional syntax", async () => {
  assert.equal(
    await coloured("functional", 'SubClassOf(:A DataHasValue(:p "#"))'),
    'SubClassOf=storage :=entity DataHasValue=keyword :=entity "=string #=string "=string',
  );
});
