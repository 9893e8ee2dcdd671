"""Running as the main work of a process, until it is done or a signal asks it to stop."""

import asyncio
import gc
import signal
import sys
from collections.abc import Coroutine
from typing import Any, TypeVar

import uvloop

T = TypeVar("T")


def run_until_stopped(work: Coroutine[Any, Any, T]) -> T | None:
    """Ctrl-C or SIGTERM cancels the work once, and lets it clean up. It then returns None."""

    async def main() -> T | None:
        task = asyncio.ensure_future(work)
        for number in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(
                number, lambda: task.cancelling() or task.cancel()
            )
        await asyncio.wait([task])
        return None if task.cancelled() else task.result()

    return uvloop.run(main())


def favour_requests() -> None:
    """Keep pauses short while a thread parses or solves. Call it once everything is loaded."""
    sys.setswitchinterval(0.0005)
    gc.freeze()
    gc.set_threshold(20_000, 20, 20)
