"""The one way in which a request reaches a route: FastAPI dispatches it, through the gate."""

from collections.abc import Awaitable, Callable, Coroutine, Iterator
from functools import wraps
from typing import Any

from fastapi import Request, Response
from fastapi.dependencies.models import Dependant
from fastapi.routing import APIRoute

from tr_shared.http.call import Call
from tr_shared.refusal import Invalid
from tr_shared.routes import Route


class GatedRoute(APIRoute):
    """FastAPI reads the parameters and solves any `Depends()`, once the gate has let a call in."""

    def __init__(self, prefix: str, route: Route) -> None:
        self.declared = route
        super().__init__(
            prefix + route.path,
            _answering_as_stored(route) if route.writes else route.endpoint,
            methods=[route.method],
            status_code=route.status,
            tags=[route.tag],
            operation_id=route.endpoint.__name__,
            **({"response_model": route.answer} if route.answer else {}),
        )

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        route, handler = self.declared, super().get_route_handler()
        known = {*_query_names(self.dependant), *route.gate_parameters}

        async def handle_write(call: Call) -> Response:
            if call.scope["query_string"]:
                _refuse_unknown_parameters(call, known)
            return await handler(call)

        async def gated(request: Request) -> Response:
            gate = request.app.state.gate
            response: Response = await gate.handle(
                route, handle_write if route.writes else handler, request
            )
            return response

        return gated


def _answering_as_stored(route: Route) -> Callable[..., Awaitable[Response]]:
    """Answer a write with the same bytes that a repeat under its idempotency key will get."""

    @wraps(route.endpoint)
    async def endpoint(call: Call, **arguments: Any) -> Response:
        answer = await route.endpoint(call, **arguments)
        return Response(call.as_json(answer), route.status, media_type="application/json")

    return endpoint


def _query_names(dependant: Dependant) -> Iterator[str]:
    """The query parameters that an endpoint takes, itself or through its dependencies."""
    yield from (parameter.alias for parameter in dependant.query_params)
    for dependency in dependant.dependencies:
        yield from _query_names(dependency)


def _refuse_unknown_parameters(call: Call, known: set[str]) -> None:
    """FastAPI ignores a parameter that it does not know, so `?dryrun=true` would bid for real."""
    for name in call.query_params:
        if name not in known:
            takes = ", ".join(sorted(known)) or "none"
            detail = f"This route has no query parameter {name[:100]!a}. It takes: {takes}."
            raise Invalid("invalid_request", detail)
