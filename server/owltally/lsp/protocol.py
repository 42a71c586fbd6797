"""pygls' protocol, with an answer to every request, and without its copy of each document.

This file alone uses pygls' private names. `test_pygls.py` lists them, and holds the pin to them.
"""

from __future__ import annotations

import json
import logging
from collections.abc import Mapping
from enum import Enum
from typing import TYPE_CHECKING, Any

from cattrs import transform_error
from lsprotocol import types
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcMethodNotFound,
    JsonRpcParseError,
    JsonRpcServerNotInitialized,
)
from pygls.protocol import LanguageServerProtocol, default_converter

if TYPE_CHECKING:
    from cattrs import Converter

log = logging.getLogger("owltally")

_SYNCHRONISATION = (
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_DID_CLOSE,
)


class Protocol(LanguageServerProtocol):
    def leave_documents_to_us(self) -> None:
        """pygls splits the whole text on each edit, and at characters that end no line in LSP."""
        for method in _SYNCHRONISATION:
            del self.fm.builtin_features[method]

    def notify_plainly(self, method: str, params: Mapping[str, object]) -> None:
        """Sends JSON as it is. Typed messages cost too much for all diagnostics on every key."""
        self._send_data({"jsonrpc": self.VERSION, "method": method, "params": params})

    @property
    def was_shut_down(self) -> bool:
        return self._shutdown

    def receive(self, body: bytes) -> None:
        """pygls drops in silence what it cannot handle, and the editor then waits for ever."""
        try:
            data = json.loads(body)
        except (ValueError, RecursionError) as error:
            return self._refuse(None, JsonRpcParseError.of(error))
        if not isinstance(data, dict):
            return self._refuse(None, JsonRpcInvalidRequest("A message must be a JSON object."))
        number = data["id"] if type(data.get("id")) in (int, str) else None
        is_response = "method" not in data and ("result" in data or "error" in data)
        try:
            if not is_response:
                self._admit(data, number)
            message = self._typed(data)
        except JsonRpcException as refusal:
            if not is_response and ("id" in data or not isinstance(data.get("method"), str)):
                self._refuse(number, refusal)
            elif not isinstance(refusal, JsonRpcMethodNotFound):
                log.warning("ignored %s: %s", data.get("method", "a response"), refusal.message)
        else:
            self.handle_message(message)
            self._forget_finished()

    def _admit(self, data: dict[str, Any], number: int | str | None) -> None:
        method, is_request = data.get("method"), "id" in data
        if data.get("jsonrpc") != self.VERSION or not isinstance(method, str):
            raise JsonRpcInvalidRequest('A request must have "jsonrpc": "2.0" and a method.')
        if is_request and number is None:
            raise JsonRpcInvalidRequest("An id must be an integer or a string.")
        if method != types.EXIT:
            is_initialized = hasattr(self, "server_capabilities")
            if self.was_shut_down:
                raise JsonRpcInvalidRequest("The server has been shut down.")
            if method == types.INITIALIZE and is_initialized:
                raise JsonRpcInvalidRequest("The server is initialized already.")
            if method != types.INITIALIZE and not is_initialized:
                raise JsonRpcServerNotInitialized("The first request must be initialize.")
        handled = {types.CANCEL_REQUEST, *self.fm.features, *self.fm.builtin_features}
        if method not in handled or is_request != (self.get_result_type(method) is not None):
            raise JsonRpcMethodNotFound.of(method)
        if types.METHOD_TO_TYPES[method][2] is None:
            data.pop("params", None)  # some clients send {} where there are none

    def _typed(self, data: dict[str, Any]) -> Any:
        try:
            return self.structure_message(data)
        except JsonRpcException as error:
            faults = transform_error(error.__cause__ or error)
            raise JsonRpcInvalidParams.of("; ".join(faults[:3])) from None

    def _refuse(self, number: int | str | None, refusal: JsonRpcException) -> None:
        error = {"code": refusal.code, "message": refusal.message}
        self._send_data({"jsonrpc": self.VERSION, "id": number, "error": error})

    def _forget_finished(self) -> None:
        """pygls keeps the future of each command, and with it the page that was returned."""
        for key in [key for key, future in self._request_futures.items() if future.done()]:
            del self._request_futures[key]


def lenient_converter() -> Converter:
    """LSP has servers accept, and hand back, values that a later version adds to an enumeration."""
    converter: Converter = default_converter()  # type: ignore[no-untyped-call]
    for each in vars(types).values():
        if isinstance(each, type) and issubclass(each, Enum):
            converter.register_structure_hook(each, _member)
    return converter


def _member(value: Any, enumeration: Any) -> object:
    try:
        return enumeration(value)
    except ValueError:
        base: Any = int if issubclass(enumeration, int) else str
        if not isinstance(value, base):
            raise
        member = base.__new__(enumeration, value)
        member._name_, member._value_ = str(value), value
        return member
