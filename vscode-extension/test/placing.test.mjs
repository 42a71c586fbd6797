import assert from "node:assert/strict";
import { test } from "node:test";
import { fits, frameMargin, snippetsOf } from "../build/placing.js";
import { quoted } from "../build/wording.js";

function offered(file, language, before) {
  const snippets = snippetsOf(new URL(`../snippets/${file}.json`, import.meta.url));
  return snippets.filter((each) => fits(each, before, language)).map((each) => each.prefix);
}

test("snippets are offered only where they fit", () => {
  const manchester = (before) => offered("manchester", "owl-manchester", before);
  assert.deepEqual(manchester("Class: A\n    lab"), ["label"]);
  for (const before of ["Class: Label", "Class: label", "Class: A\n  SubClassOf:\n    cl", "Class: A SubClassOf: r some\n cl"]) {
    assert.deepEqual(manchester(before), [], before);
  }
  const dl = (before) => offered("dl", "description-logic", before);
  assert.deepEqual([dl("B sub A"), dl("B sub a"), dl("B sub atl"), dl("B sub dom"), dl("dom")], [[], [], ["atleast"], [], ["domain"]]);
});

test("a new frame has the margin of the one before", () => {
  const lines = ["  Class: A", "    SubClassOf:", "      B"];
  assert.deepEqual([frameMargin((n) => lines[n], 3), frameMargin((n) => lines[n], 0)], ["  ", ""]);
});

test("backticks become quotes, but not around words that have their own", () => {
  assert.equal(quoted("`Boat` and `'sea kayak'` need `<urn:x>`"), "‘Boat’ and 'sea kayak' need <urn:x>");
});
