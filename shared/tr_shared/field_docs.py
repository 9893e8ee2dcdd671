"""Reading the docstrings under a model's fields, for the OpenAPI and AsyncAPI documents.

Pydantic can read these docstrings itself, but it does so as each class is defined, which doubles
the start-up time. This module reads them only when a JSON schema is asked for.
"""

import ast
import inspect
import sys
from functools import cache
from itertools import pairwise


def of(model: type) -> dict[str, str]:
    """The docstrings of a model's own and inherited fields, by field name."""
    docs: dict[str, str] = {}
    for base in reversed(model.__mro__):
        if base.__module__.startswith(("tr_", "trmarket")):
            docs |= _in_module(base.__module__).get(base.__name__, {})
    return docs


@cache
def _in_module(name: str) -> dict[str, dict[str, str]]:
    try:
        module = ast.parse(inspect.getsource(sys.modules[name]))
    except OSError:  # An upgrade has replaced the files of this running process.
        return {}
    return {each.name: _in_class(each) for each in module.body if isinstance(each, ast.ClassDef)}


def _in_class(definition: ast.ClassDef) -> dict[str, str]:
    docs = {}
    for pair in pairwise(definition.body):
        match pair:
            case ast.AnnAssign(target=ast.Name(id=field)), ast.Expr(ast.Constant(str(text))):
                docs[field] = inspect.cleandoc(text)
    return docs
