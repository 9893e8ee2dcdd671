"""Diagnostic logging: one JSON object per line, on standard error.

No request body or event data is ever logged. For the event logs, see `store/log.py`.
"""

import logging
import os
from typing import Any

import orjson
import structlog

_STDERR = 2

logger: Any = structlog.get_logger()


def configure(level: str) -> None:
    stamp: list[Any] = [
        structlog.processors.add_log_level,
        structlog.processors.TimeStamper(fmt="iso"),
        structlog.processors.format_exc_info,
    ]
    structlog.configure(
        processors=[*stamp, structlog.processors.JSONRenderer(orjson.dumps)],
        wrapper_class=structlog.make_filtering_bound_logger(level),
        logger_factory=structlog.BytesLoggerFactory(os.fdopen(_STDERR, "wb", closefd=False)),
        cache_logger_on_first_use=True,
    )
    libraries = logging.StreamHandler()
    libraries.setFormatter(
        structlog.stdlib.ProcessorFormatter(
            processor=structlog.processors.JSONRenderer(), foreign_pre_chain=stamp
        )
    )
    logging.basicConfig(handlers=[libraries], level=logging.WARNING, force=True)
