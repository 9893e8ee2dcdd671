"""The four services by name. Each is imported only by a process that needs it."""

from importlib import import_module

from tr_shared.service import Service


def load(name: str) -> Service:
    service: Service = import_module(f"tr_{name}.service").SERVICE
    return service
