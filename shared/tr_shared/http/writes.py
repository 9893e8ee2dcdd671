"""Calling a write route. FastAPI documents it, but does not call it.

FastAPI inspects each parameter's type anew on every request, at a fifth of the cost of a bid. It
also ignores a query parameter that it does not know, so `?dryrun=true` would bid for real.
"""

import inspect
import re
from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any

from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, ValidationError, create_model
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import compile_path
from starlette.types import ASGIApp, Receive, Scope, Send

from tr_shared.http.call import Call
from tr_shared.http.gate import Gate
from tr_shared.http.router import Route
from tr_shared.refusal import Invalid


class Writes:
    """Middleware that takes each write straight to the gate, and passes on everything else."""

    def __init__(self, app: ASGIApp, prefix: str, routes: Sequence[Route], gate: Gate) -> None:
        self._app = app
        self._gate = gate
        self._routes: dict[str, list[tuple[re.Pattern[str], Route]]] = {}
        for route in routes:
            if route.method != "GET":
                pattern = compile_path(prefix + route.path)[0]
                self._routes.setdefault(route.method, []).append((pattern, route))

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        for pattern, route in self._routes.get(scope.get("method", ""), ()):
            if match := pattern.match(scope["path"]):
                scope["path_params"] = match.groupdict()
                response = await self._gate.handle(route, _handler(route), Request(scope, receive))
                return await response(scope, receive, send)
        return await self._app(scope, receive, send)


class _Handler:
    """The endpoint takes the call, then path and query parameters by name, and perhaps `body`."""

    def __init__(self, route: Route) -> None:
        self._route = route
        self._parameters = list(inspect.signature(route.endpoint).parameters.values())[1:]
        names = {each.name for each in self._parameters if f"{{{each.name}}}" not in route.path}
        self._query_names = names - {"body"} | ({"filename"} if route.upload_bytes else set())

    @cached_property
    def _arguments(self) -> type[BaseModel]:
        fields: dict[str, Any] = {
            each.name: (each.annotation, ... if each.default is each.empty else each.default)
            for each in self._parameters
        }
        return create_model("Arguments", **fields)

    async def __call__(self, call: Call) -> Response:
        given = dict(call.path_params)
        if call.scope["query_string"]:
            given |= self._query(call)
        if call.document is not None:
            given["body"] = call.document
        try:
            arguments = self._arguments.model_validate(given)
        except ValidationError as error:
            raise RequestValidationError(error.errors(include_input=False)) from None
        answer = await self._route.endpoint(call, **arguments.__dict__)
        return Response(call.as_json(answer), self._route.status, media_type="application/json")

    def _query(self, call: Call) -> dict[str, str]:
        query = dict(call.query_params)
        for name in query.keys() - self._query_names:
            known = ", ".join(sorted(self._query_names)) or "none"
            detail = f"This route has no query parameter {name[:100]!a}. It takes: {known}."
            raise Invalid("invalid_request", detail)
        return query


_handler = cache(_Handler)
