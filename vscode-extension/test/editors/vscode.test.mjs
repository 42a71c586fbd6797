// A new user's first minutes: the Linux .vsix in real VS Code on a laptop's screen, with no Python and no network.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, before, test } from "node:test";
import { eventually, EXAMPLES, Workbench } from "./workbench.mjs";

const folder = path.join(import.meta.dirname, "files");
const FILES = Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]));
for (const name of ["eu.omn", "canada.omn"]) FILES[name] = fs.readFileSync(path.join(EXAMPLES, name), "utf8");
const code = new Workbench();

/** Each step goes on from the one before. A failure leaves a screenshot and shows the log. */
function step(name, run) {
  test(name, async () => {
    try {
      await run(code.page);
    } catch (error) {
      await code.screenshot(`failed, ${name}`);
      console.error(code.log());
      code.configure({});
      await code.press("Escape");
      await code.command("File: Save All Files").catch(() => {});
      throw error;
    }
  });
}

function goToWords(name, words) {
  const lines = FILES[name].split("\n");
  const line = lines.findIndex((each) => each.includes(words));
  return code.goTo(line + 1, lines[line].indexOf(words) + 2);
}

async function goToError(editor) {
  await eventually(async () => {
    await code.press("Alt+F8");
    await editor.locator(".marker-widget").waitFor({ timeout: 2000 });
  });
  await code.press("Escape");
}

async function assertInSight(hover, ...parts) {
  const box = await hover.locator(".monaco-scrollable-element").first().boundingBox();
  for (const part of parts) {
    const { y, height } = await part.boundingBox();
    assert.ok(box.y <= y && y + height <= box.y + box.height + 1, `${await part.innerText()} needs scrolling`);
  }
  assert.doesNotMatch(await hover.innerText(), /`/);
}

/** As WCAG defines it, between an element's text and the page behind it. */
function contrastOf(element) {
  const luminance = (colour) =>
    colour
      .match(/[\d.]+/g)
      .slice(0, 3)
      .reduce((sum, value, index) => sum + [0.2126, 0.7152, 0.0722][index] * (value / 255) ** 2.2, 0.05);
  const style = getComputedStyle(element);
  const ink = luminance(element instanceof SVGElement ? style.fill : style.color);
  const paper = luminance(getComputedStyle(document.body).backgroundColor);
  return Math.max(ink, paper) / Math.min(ink, paper);
}

before(() => code.start(FILES));
after(() => code.stop());

step("the first squiggle comes with no install step", async (page) => {
  assert.deepEqual(Object.keys(os.networkInterfaces()), ["lo"]);
  const editor = await code.open("eu.omn");
  await code.status("1 conflict");
  await editor.locator(".squiggly-error").first().waitFor();
  assert.match(code.log(), /Starting .*\/runtime\/bin\/python/);
  assert.equal(await page.locator(".notification-toast", { hasText: "owltally" }).count(), 0);
});

step("the conflict is one row in Problems, and its other axioms are underlined", async (page) => {
  await code.press("Control+Shift+m");
  const rows = page.locator(".markers-panel .monaco-list-row");
  await eventually(async () => {
    const [file, ...problems] = await rows.allInnerTexts();
    assert.match(file, /eu\.omn/);
    assert.equal(problems.length, 1);
    assert.match(problems[0], /^[^`]*29[^`]*$/);
  });
  const dotted = (spans) => spans.filter((each) => getComputedStyle(each).textDecorationStyle === "dotted").length;
  assert.ok((await page.locator(".view-line span span").evaluateAll(dotted)) > 5);
  await code.screenshot("problems");
  await code.command("View: Toggle Panel Visibility");
});

step("the other axioms have the same fixes", async () => {
  await goToWords("eu.omn", "some Member1,");
  await eventually(async () => assert.ok((await code.fixes()).length > 2));
  await code.screenshot("quick-fix");
  assert.doesNotMatch((await code.fixes()).join(), /`/);
  await code.press("Escape");
});

step("at its default size, the hover shows the sentence, the tally and a link to the page", async (page) => {
  for (const place of ["error", "other axiom"]) {
    await (place === "error" ? goToError(page) : goToWords("eu.omn", "some Member3"));
    const hover = await code.hover("available");
    assert.match(await hover.locator("table").innerText(), /needed.*29[^]*available.*28/);
    assert.equal((await hover.innerText()).match(/29 different/g).length, 1);
    await assertInSight(hover, hover.getByText("29 different").first(), hover.locator("table"), hover.getByText("Explanation and fixes"));
    await hover.getByText("Checking for quick fixes").waitFor({ state: "hidden" });
    await code.screenshot(place === "error" ? "hover" : "hover-elsewhere");
  }
  await page.locator(".monaco-hover:visible").getByText("Explanation and fixes").click();
  assert.match(await code.webview.locator("table").first().innerText(), /29[^]*28/);
});

step("a link on the page goes to its line, and the verdict stays while the page has the focus", async (page) => {
  await code.webview.locator(".hunk ins").first().waitFor();
  await code.webview.locator("h1").click();
  await page.locator(".editor-group-container.active .tab.active", { hasText: "Explanation of eu.omn" }).waitFor();
  await code.status("1 conflict");
  await code.webview.locator("table a", { hasText: "line 20" }).first().click();
  await page.locator(".statusbar-item", { hasText: "Ln 20," }).waitFor();
  await code.screenshot("explanation");
});

step("the page can be read in a dark editor on a light system", async () => {
  code.configure({ "workbench.colorTheme": "Default Dark Modern", "owltally.reasonOn": "save" });
  await code.webview.locator("body.vscode-dark table").first().waitFor();
  for (const part of ["strong code", "td", "td a", ".where", "svg text", ".hunk ins"]) {
    assert.ok((await code.webview.locator(part).first().evaluate(contrastOf)) > 4.5, part);
  }
  await code.screenshot("explanation-dark");
});

step("the page says when its text is not checked, and applies a fix when it is", async (page) => {
  await code.press("Control+Home", "Enter");
  await code.status("not checked");
  await code.webview.locator(".notice", { hasText: "save to check" }).waitFor();
  assert.equal(await code.webview.locator("a.apply:visible").count(), 0);
  await code.screenshot("explanation-outdated");
  await code.saved("eu.omn");
  await code.webview.locator("a.apply:visible").first().click();
  await code.status("not checked");
  await code.command("owltally: Check Now");
  await code.status("consistent");
  await code.webview.getByText("Consistent.").waitFor();
  await page.locator(".tab.dirty").click();
  assert.match(await code.saved("eu.omn"), /NewCountry/);
  code.configure({});
  await code.command("View: Close All Editors");
  await page.locator(".monaco-workbench.vs").waitFor();
});

for (const [name, subject] of [["hens.ttl", "Hen"], ["zoo.owl", "Whale"], ["pets.obo", "kitten"]]) {
  step(`${name} gets colours, a squiggle, a hover and a fix`, async () => {
    const editor = await code.open(name);
    await code.status("1 conflict");
    await editor.locator(".view-line span span:not(.mtk1)").first().waitFor();
    await goToError(editor);
    await editor.locator(".squiggly-error").first().waitFor();
    assert.match(await (await code.hover("Explanation and fixes")).innerText(), new RegExp(subject));
    await code.screenshot(name);
    await code.fixes();
    await code.press("Enter");
    await code.status("consistent");
    await editor.locator(".squiggly-error").first().waitFor({ state: "detached" });
    const lines = (await code.saved(name)).split("\n");
    assert.equal(FILES[name].split("\n").filter((line) => !lines.includes(line)).length, 1);
  });
}

step("an .owl file has the language of what is in it, and a file of data stays quiet", async (page) => {
  await code.command("View: Close All Editors");
  await code.open("people.ttl");
  await code.statusItem.waitFor({ state: "hidden" });
  await code.open("manchester.owl");
  await page.locator(".statusbar-item", { hasText: "OWL Manchester" }).waitFor();
  await code.status("consistent");
  await page.locator('.statusbar-item [aria-label^="No Problems"]').first().waitFor();
});

step("names have labels and inferred superclasses, and are completed by label", async () => {
  const editor = await code.open("boats.omn");
  await code.status("consistent");
  await editor.locator(".view-line", { hasText: /B_0001.*sea.kayak/ }).waitFor();
  await goToWords("boats.omn", "B_0001");
  await code.hover("Superclasses: Boat");
  await code.press("Escape", "Control+End");
  await code.suggestion("Individual: puffin Types: sea", "B_0001");
  await code.screenshot("completion");
  await code.press("Tab");
  assert.equal(await code.saved("boats.omn"), `${FILES["boats.omn"]}Individual: puffin Types: B_0001`);
});

step("Enter after a new name keeps the name, and new frames stay at the margin", async () => {
  await code.suggestion("\nClass: Kayak\nSubClassOf:\nB", /^B/); // and still Enter is only Enter
  await code.suggestion("\nDisjointWith: Boat\nClass: Label\nIndivid", "Individual:");
  await code.press("Tab");
  await (await code.suggestion(" tern\nclas", /^class/, ".monaco-list-row")).click();
  const typed = (await code.saved("boats.omn")).split("B_0001\n").at(-1).replace(/(?<=\S) +/g, " ");
  const frames = ["Class: Kayak", "    SubClassOf:", "        B", "    DisjointWith: Boat", "Class: Label", "Individual: tern"];
  assert.equal(typed, [...frames, "Class: Name", "    SubClassOf: "].join("\n"));
});

step("in DL notation, a LaTeX macro completes to its symbol, and Enter keeps a name", async () => {
  await code.open("paper.dl");
  await code.status("consistent");
  await code.press("Control+End");
  await code.suggestion(" \\sqca", "\\sqcap");
  await code.press("Tab");
  await code.type(" C\nB sub A\n");
  assert.equal(await code.saved("paper.dl"), "Canoe ⊑ Boat ⊓ C\nB sub A\n");
});

step("a higher time limit checks again, and another owltally.path just restarts the server", async (page) => {
  code.configure({ "owltally.timeout": 1e-9 });
  await eventually(async () => {
    await code.command("View: Close All Editors");
    await code.open("canada.omn");
    await code.statusItem.filter({ hasText: "undecided" }).waitFor({ timeout: 3000 });
  });
  code.configure({});
  await code.status("conflict");

  const program = path.join(code.root, "my owltally");
  fs.writeFileSync(program, `#!/bin/sh\nexec "${code.log().match(/Starting (.*)/)[1]}" -m owltally "$@"\n`, { mode: 0o755 });
  code.configure({ "owltally.path": program });
  await eventually(() => assert.match(code.log(), /Starting .*my owltally/));
  await code.status("conflict");
  assert.equal(await page.locator(".notification-toast", { hasText: /owltally|server/i }).count(), 0);
});

step("the walkthrough opens the example, a click on the verdict its page, and nothing has failed", async (page) => {
  await code.command("View: Close All Editors");
  await code.command("Welcome: Open Walkthrough");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "Get Started with owltally" }).click();
  await page.locator(".getting-started-media img").evaluate((image) => image.decode());
  await code.screenshot("walkthrough");
  await page.getByText("Open the Example").click();
  await code.status("1 conflict");
  await code.statusItem.click();
  await code.webview.locator("a.apply").first().click();
  await code.status("consistent");
  assert.doesNotMatch(code.log(), /Traceback|\[error\]|-m venv/);
});
