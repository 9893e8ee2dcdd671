"""A service's FastAPI app."""

from collections import Counter
from functools import cache, partial
from importlib.metadata import version
from typing import Any

from fastapi import FastAPI
from fastapi.routing import APIRoute
from fastapi_offline import FastAPIOffline
from starlette.exceptions import HTTPException

from tr_shared.http import errors, event_routes, openapi, status_routes, webhook_routes
from tr_shared.http.gate import Gate
from tr_shared.http.router import Route
from tr_shared.runtime.replica import Replica
from tr_shared.service import Service

_SHARED = (event_routes.router, webhook_routes.router, status_routes.router)


def routes_of(service: Service) -> list[Route]:
    return [route for router in (*service.routers, *_SHARED) for route in router.routes]


def create_app(replica: Replica) -> FastAPI:
    service, gate = replica.service, Gate(replica)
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
        exception_handlers={HTTPException: errors.no_route},
    )
    app.state.metrics, app.state.streams = gate.metrics, Counter()
    routes = routes_of(service)
    for route in routes:
        app.router.add_api_route(
            prefix + route.path,
            route.endpoint,
            methods=[route.method],
            status_code=route.status,
            tags=[route.tag],
            operation_id=route.endpoint.__name__,
            route_class_override=_behind(gate, route),
            **({"response_model": route.answer} if route.answer else {}),
        )
    generate = app.openapi
    app.openapi = cache(lambda: openapi.complete(generate(), prefix, routes))  # type: ignore[method-assign]
    return app


def _behind(gate: Gate, route: Route) -> type[APIRoute]:
    class GatedRoute(APIRoute):
        def get_route_handler(self) -> Any:
            return partial(gate.handle, route, super().get_route_handler())

    return GatedRoute
