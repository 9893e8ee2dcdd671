"""What trmarket promises to other programs, boiled down to words that can be compared.

A surface is `{section: {entry: "words"}}`. A section is a route, model, command or method. An
entry that starts with `in` is something the user sends, and one with `out` something they get.
Words are types, `'values'`, `bound=figures` and `required`. `[]` and `{}` before a word mean the
items of a list and the values of a map.
"""

import enum
import inspect
import re
import typing
from functools import cache

import typer

from tr_shared.events import asyncapi
from tr_shared.events.base import SERVICES
from tr_shared.http.app import create_app
from tr_shared.runtime.replica import Replica
from tr_shared.settings import Settings
from trmarket import _cli, client
from trmarket._host import services

_BOUNDS = re.compile(r"(exclusiveM|m)(in|ax)(imum|Length|Items|Properties)|pattern")
_AT_THE_GATE = ("Wait-For", "Idempotency-Key", "Correlation-Id")


def current():
    """By the name of its snapshot."""
    surfaces = {f"openapi-{name}": of_openapi(openapi(name)) for name in SERVICES}
    surfaces |= {f"events-{name}": of_events(asyncapi.document(name)) for name in SERVICES}
    return surfaces | {"commands": of_commands(_cli.app), "client": of_client(client)}


@cache
def app_of(name):
    """Never started, so it connects to nothing."""
    return create_app(Replica(services.load(name), Settings(database_url="postgresql:///unused")))


def openapi(name):
    return app_of(name).openapi()


def of_openapi(document):
    models, routes = _Models(document), {}
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            roles = " ".join(operation["x-roles"]) or "anyone"
            entries = {"name": operation["operationId"], "roles": roles}
            for each in operation.get("parameters", []):
                shared = each["name"] in _AT_THE_GATE and not each.get("required")
                section = routes.setdefault("any route", {}) if shared else entries
                words = models.words("in", each["schema"], each.get("required"))
                section[f"in {each['in']} {each['name']}"] = words
            body = operation.get("requestBody", {})
            for media, content in body.get("content", {}).items():
                entries[f"in {media}"] = models.words("in", content["schema"], body.get("required"))
            for status, answer in operation["responses"].items():
                section = entries if status < "4" else routes.setdefault("any route", {})
                for media, content in answer.get("content", {}).items():
                    section[f"out {status} {media}"] = models.words(
                        "out", content.get("schema", {})
                    )
            routes[f"{method.upper()} {path}"] = entries
    return routes | models.sections


def of_events(document):
    models = _Models(document)
    for name in ("CloudEvent", *document["components"]["messages"]):
        models.words("out", {"$ref": name})
    return models.sections


def of_commands(app):
    def walk(name, command):
        entries, place = {}, 0
        for each in command.params:
            words = ["required"] * each.required + _takes(each.type_descriptor.annotation)
            words += ["repeatable"] * (each.multiple or each.nargs == -1)
            if each.param_type_name == "argument":
                entries[f"in argument {(place := place + 1)}"] = " ".join(words)
            else:
                flags = (*each.opts, *each.secondary_opts)
                entries |= {f"in {flag}": " ".join(words) for flag in flags}
        yield name, entries
        for part, inner in getattr(command, "commands", {}).items():
            yield from walk(f"{name} {part}", inner)

    return dict(walk("trmarket", typer.main.get_command(app)))


def _takes(kind):
    if isinstance(kind, enum.EnumMeta):
        return [f"'{each.value}'" for each in kind]
    if isinstance(kind, str):
        return [f"'{kind}'"]
    return [word for each in typing.get_args(kind) for word in _takes(each)] or [kind.__name__]


def of_client(package):
    """The fields of its models are those in the OpenAPI documents."""
    models = [name for name in dir(package.models) if name[0].isupper()]
    surface = {"names": dict.fromkeys(package.__all__, ""), "models": dict.fromkeys(models, "")}
    for kind in (package.Client, package.AsyncClient):
        surface[kind.__name__] = _parameters(kind)
        instance = kind("http://127.0.0.1", "unused")
        for name in (name for name in dir(instance) if not name.startswith("_")):
            member = getattr(instance, name)
            entries = _parameters(member) if callable(member) else {}
            if surface.get(f"Client.{name}") != entries:
                surface[f"{kind.__name__}.{name}"] = entries
    async_names = set(dir(package.AsyncClient))
    only_sync = [name for name in dir(package.Client) if name not in async_names and name[0] != "_"]
    surface["AsyncClient"]["has every method of Client but"] = " ".join(only_sync)
    return surface


def _parameters(function):
    entries = {}
    for place, each in enumerate(inspect.signature(function).parameters.values(), 1):
        required = each.default is each.empty and "VAR" not in each.kind.name
        words = ["required"] * required + [f"#{place}"] * (each.kind is not each.KEYWORD_ONLY)
        entries[f"in {each.name}"] = " ".join(words)
    return entries


class _Models:
    """Puts JSON schemas into words, and collects the models that they refer to."""

    def __init__(self, document):
        self._schemas, self.sections = document["components"]["schemas"], {}

    def words(self, way, schema, required=False):
        return " ".join(["required"] * bool(required) + sorted(set(self._words(way, schema))))

    def _words(self, way, schema):
        if "$ref" in schema:
            yield from self._model(way, schema["$ref"].rpartition("/")[2])
        elif "enum" in schema or "const" in schema:
            yield from (f"'{_word(each)}'" for each in schema.get("enum", [schema.get("const")]))
        elif options := schema.get("anyOf") or schema.get("oneOf"):
            yield from (word for option in options for word in self._words(way, option))
        else:
            yield schema.get("format") or schema.get("type", "any")
        values = [schema.get("additionalProperties"), *schema.get("patternProperties", {}).values()]
        items = [schema.get("items"), *schema.get("prefixItems", ())]
        for mark, inner in (("[]", items), ("{}", values)):
            for each in (each for each in inner if isinstance(each, dict)):
                yield from (mark + word for word in self._words(way, each))
        if way == "in":
            yield from (f"{key}={_word(schema[key])}" for key in schema if _BOUNDS.fullmatch(key))

    def _model(self, way, name):
        schema, shown = self._schemas[name], re.sub("-(Input|Output)$", "", name)
        section = f"{shown} ({'sent' if way == 'in' else 'received'})"
        if "properties" not in schema:
            yield from self._words(way, schema)
            return
        if section not in self.sections:
            entries = self.sections[section] = {}
            for field, each in schema["properties"].items():
                entries[f"{way} {field}"] = self.words(
                    way, each, field in schema.get("required", ())
                )
        yield shown


def _word(value):
    return str(value).replace(" ", "%20")
