"""The console: static pages that call the public API with the viewer's own key."""

from pathlib import Path

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.routing import Mount
from starlette.staticfiles import StaticFiles

from tr_shared.http import errors


def create_app() -> Starlette:
    pages = StaticFiles(directory=Path(__file__).with_name("static"), html=True)
    return Starlette(
        routes=[Mount("/", pages)], exception_handlers={HTTPException: errors.no_route}
    )
