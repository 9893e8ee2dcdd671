"""The console: static pages that call the public API with the viewer's own key."""

from pathlib import Path

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.routing import Mount
from starlette.staticfiles import StaticFiles
from starlette.types import Scope

from tr_shared.http import errors

# The pages hold a key that moves money, so they run only their own files and talk only to their
# own origin. Trusted Types with no policy makes the browser refuse to parse any string as HTML.
_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
)
_HEADERS = {
    "Content-Security-Policy": "; ".join(_POLICY),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",  # Revalidate, so that an upgrade never mixes old and new modules.
}


class _Pages(StaticFiles):
    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        response.headers.update(_HEADERS)
        return response


def create_app() -> Starlette:
    pages = _Pages(directory=Path(__file__).with_name("static"), html=True)
    return Starlette(
        routes=[Mount("/", pages)], exception_handlers={HTTPException: errors.no_route}
    )
