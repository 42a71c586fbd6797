// The real language client, over a stand-in for VS Code and a server that refuses every question.
import assert from "node:assert/strict";
import Module, { createRequire } from "node:module";
import { PassThrough } from "node:stream";
import { test } from "node:test";

/** Can be called, made, extended and asked for any member; and is no promise. */
const anything = new Proxy(function () {}, {
  get: (target, name) => (name === "then" ? undefined : name === "prototype" ? target.prototype : anything),
  apply: () => anything,
  construct: () => anything,
});
const shown = [];
const window = { visibleTextEditors: [], tabGroups: { all: [], onDidChangeTabs: anything }, showErrorMessage: async (message) => void shown.push(message) };
const known = { version: "1.200.0", window, workspace: { textDocuments: [], workspaceFolders: undefined }, env: { appName: "", language: "en" } };
const withRest = (object) => new Proxy(object, { get: (_, name) => (name in object ? object[name] : anything) });
const vscode = withRest({ ...known, __esModule: true, window: withRest(window), workspace: withRest(known.workspace) });

const load = Module._load;
Module._load = (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest));
const require = createRequire(import.meta.url);
const { createMessageConnection } = require("vscode-jsonrpc/node");
const { QuietlyStoppingClient } = require("../build/stopping.js");

async function started() {
  const [toServer, toClient] = [new PassThrough(), new PassThrough()];
  const server = createMessageConnection(toServer, toClient);
  server.onRequest("initialize", () => ({ capabilities: {} }));
  server.onRequest("shutdown", () => null);
  server.listen();
  const client = new QuietlyStoppingClient("test", async () => ({ reader: toClient, writer: toServer }), {});
  await client.start();
  shown.length = 0;
  return client;
}

/** As each of the client's features asks. */
const ask = (client) => client.sendRequest("question").catch((error) => client.handleFailedRequest({ method: "question" }, undefined, error, "no answer"));

test("a request that the stop overtakes has no answer, and shows no error", async () => {
  const client = await started();
  const [answer] = await Promise.all([ask(client), client.dispose()]);
  assert.equal(answer, "no answer");
  assert.deepEqual(shown, []);
});

test("a request that fails while the server runs is shown", async () => {
  const client = await started();
  await assert.rejects(ask(client));
  assert.match(shown.join(), /^Request question failed/);
  await client.dispose();
});
