"""Clients that declare little, and that break the protocol's rules."""

import io
import json
import subprocess
from contextlib import contextmanager

import pytest
from owltally.lsp.wire import bodies

from tests.server.lsp.editing import SERVE
from tests.server.lsp.samples import CANOE

URI = "untitled:canoe"
DOCUMENT = {"uri": URI, "languageId": "plaintext", "version": 7, "text": CANOE}
FAR = {"line": 999, "character": 999}
AT_BOUND = {"textDocument": {"uri": URI}, "position": {"line": 6, "character": 17}}
EVERYWHERE = {
    "textDocument": {"uri": URI},
    "range": {"start": {"line": 0, "character": 0}, "end": FAR},
    "context": {"diagnostics": []},
}


class Client:
    def __init__(self, server):
        self.server = server
        self._bodies = bodies(server.stdout)

    def write(self, body, header="Content-Length: {}\r\n"):
        self.server.stdin.write(f"{header.format(len(body))}\r\n{body}".encode())
        self.server.stdin.flush()

    def send(self, method, params=None, **extra):
        self.write(json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **extra}))

    def next(self):
        """The next message that is no notification."""
        while "id" not in (message := json.loads(next(self._bodies))):
            assert message["method"] != "window/showMessage"
        return message

    def ask(self, method, params=None):
        self.send(method, params, id=method)
        answer = self.next()
        assert answer["id"] == method
        return answer["error"]["code"] if "error" in answer else answer["result"]

    def command(self, name, *arguments):
        return self.ask("workspace/executeCommand", {"command": name, "arguments": arguments})


@contextmanager
def serving(folder):
    with subprocess.Popen(SERVE, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=folder) as it:
        yield Client(it)


def test_a_client_with_no_capabilities_and_bad_manners_is_served(tmp_path):
    with serving(tmp_path) as client:
        client.send("textDocument/didOpen", {"textDocument": DOCUMENT})
        assert client.ask("textDocument/hover", AT_BOUND) == -32002
        assert client.ask("initialize", {"capabilities": 1}) == -32602
        offered = client.ask("initialize", {"capabilities": {}})["capabilities"]
        assert (offered["positionEncoding"], offered["codeActionProvider"]) == ("utf-16", True)
        assert client.ask("initialize", {"capabilities": {}}) == -32600
        client.send("initialized", {})
        client.send("textDocument/didChange", {"textDocument": DOCUMENT, "contentChanges": []})
        client.send("textDocument/didClose", {"textDocument": {"uri": URI}})
        for _ in range(2):
            client.send("textDocument/didOpen", {"textDocument": DOCUMENT})
        change = {"range": {"start": FAR, "end": FAR}, "text": "# \ud83d\n"}
        client.send(
            "textDocument/didChange", {"textDocument": DOCUMENT, "contentChanges": [change]}
        )
        client.send("workspace/didChangeConfiguration", {"settings": None})
        client.send("textDocument/didSave", {"textDocument": 5})
        client.send("$/cancelRequest")
        client.send("textDocument/hover", AT_BOUND)
        assert "Canoe" in client.command("owltally.explain", URI)

        hover = client.ask("textDocument/hover", AT_BOUND)["contents"]
        assert hover["kind"] == "plaintext" and "needed" in hover["value"]
        assert "property `hasSeat`" in hover["value"]
        assert not any(mark in hover["value"] for mark in ("**", "](", "&nbsp;", "|"))
        assert client.ask("textDocument/codeAction", EVERYWHERE) == []  # it could apply none

        assert client.ask("textDocument/hover") == -32602
        assert client.ask("textDocument/hover", {**AT_BOUND, "position": {"line": -1}}) == -32602
        assert client.ask("textDocument/didSave", {"textDocument": {"uri": URI}}) == -32601
        assert client.ask("textDocument/codeLens") == client.ask("$/unheard") == -32601
        assert client.command("owltally.unheard") == -32602
        assert client.command("owltally.applyFix", URI, 7, [[1]]) == -32602
        for body, number, code in [
            ("{", None, -32700),
            ("", None, -32700),
            ("[" * 100_000, None, -32700),
            ("[]", None, -32600),
            ('{"id": 4, "method": "shutdown"}', 4, -32600),
            ('{"jsonrpc": "2.0", "id": 5}', 5, -32600),
            ('{"jsonrpc": "2.0", "id": [], "method": "shutdown"}', None, -32600),
        ]:
            client.write(body)
            answer = client.next()
            assert (answer["id"], answer["error"]["code"]) == (number, code)

        shutdown = '{"jsonrpc": "2.0", "id": 6, "method": "shutdown", "params": {}}'
        client.write(shutdown, header="content-length:{}\r\ncontent-type: text/json\r\n")
        assert client.next() == {"jsonrpc": "2.0", "id": 6, "result": None}
        assert client.ask("textDocument/hover", AT_BOUND) == -32600
        client.send("exit")
        assert client.server.wait() == 0


def test_a_client_of_a_later_version_without_literals_gets_fixes_as_commands(tmp_path):
    capabilities = {
        "general": {"positionEncodings": ["utf-7"]},
        "workspace": {"applyEdit": True, "symbol": {"symbolKind": {"valueSet": [5, 99]}}},
        "textDocument": {"hover": {"contentFormat": ["asciidoc", "markdown"]}},
    }
    with serving(tmp_path) as client:
        assert (
            client.ask("initialize", {"capabilities": capabilities, "trace": "compact"}) != -32602
        )
        client.send("textDocument/didOpen", {"textDocument": DOCUMENT})
        client.command("owltally.explain", URI)
        assert client.ask("textDocument/hover", AT_BOUND)["contents"]["kind"] == "markdown"
        asked = {**EVERYWHERE, "context": {"diagnostics": [], "triggerKind": 9}}
        fix = client.ask("textDocument/codeAction", asked)[0]
        assert set(fix) == {"title", "command", "arguments"}
        client.send("workspace/executeCommand", fix, id=1)
        request = client.next()
        assert request["method"] == "workspace/applyEdit" and request["params"]["edit"]["changes"]
        client.write(
            json.dumps({"jsonrpc": "2.0", "id": request["id"], "result": {"applied": True}})
        )
        assert client.next() == {"jsonrpc": "2.0", "id": 1, "result": None}
        edited = {"textDocument": {"uri": URI, "version": 8}, "contentChanges": [{"text": ""}]}
        client.send("textDocument/didChange", edited)
        assert client.command(fix["command"], *fix["arguments"]) == -32801


@pytest.mark.parametrize(
    "stream, expected",
    [
        (b"CONTENT-LENGTH: 2\n\n{}Content-Length: 1\r\n\r\n1", [b"{}", b"1"]),
        (b"Content-Length: 1\r\n\r\n{}Content-Length: 1\r\n\r\n1", [b"{", b"1"]),
        (b"noise\r\n\r\nContent-Length: 999999999999999\r\n\r\n{}", []),
    ],
)
def test_the_next_message_is_found_after_a_bad_one(stream, expected):
    assert list(bodies(io.BytesIO(stream))) == expected
