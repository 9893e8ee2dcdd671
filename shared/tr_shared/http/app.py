"""A service's FastAPI app."""

from collections import Counter
from functools import cache
from importlib.metadata import version
from typing import Any

from fastapi import FastAPI, Request
from fastapi.routing import APIRoute
from fastapi_offline import FastAPIOffline
from starlette.exceptions import HTTPException

from tr_shared.http import errors, event_routes, openapi, status_routes, webhook_routes
from tr_shared.http.gate import Gate
from tr_shared.http.router import Route
from tr_shared.http.writes import Writes
from tr_shared.runtime.replica import Replica
from tr_shared.service import Service

_SHARED = (event_routes.router, webhook_routes.router, status_routes.router)


def routes_of(service: Service) -> list[Route]:
    return [route for router in (*service.routers, *_SHARED) for route in router.routes]


def create_app(replica: Replica) -> FastAPI:
    service = replica.service
    prefix = f"/v1/{service.name}"
    app: FastAPI = FastAPIOffline(
        title=f"trmarket {service.name}",
        summary=service.summary,
        version=version("trmarket"),
        openapi_url=f"{prefix}/openapi.json",
        docs_url=f"{prefix}/docs",
        static_url=f"{prefix}/docs/static",
        redoc_url=None,
        swagger_ui_parameters={"validatorUrl": None},
        redirect_slashes=False,
        telemetry={"tracing": False, "metrics": False, "logs": False},  # It could record bids.
        exception_handlers={HTTPException: errors.no_route},
    )
    app.state.gate, app.state.streams = Gate(replica), Counter()
    routes = routes_of(service)
    app.router.routes[:0] = [_api_route(prefix, route) for route in routes]
    app.add_middleware(Writes, prefix=prefix, routes=routes, gate=app.state.gate)
    generate = app.openapi
    app.openapi = cache(lambda: openapi.complete(generate(), prefix, routes))  # type: ignore[method-assign]
    return app


@cache
def _api_route(prefix: str, route: Route) -> APIRoute:
    class GatedRoute(APIRoute):
        def get_route_handler(self) -> Any:
            handler = super().get_route_handler()

            async def gated(request: Request) -> Any:
                return await request.app.state.gate.handle(route, handler, request)

            return gated

    return GatedRoute(
        prefix + route.path,
        route.endpoint,
        methods=[route.method],
        status_code=route.status,
        tags=[route.tag],
        operation_id=route.endpoint.__name__,
        **({"response_model": route.answer} if route.answer else {}),
    )
