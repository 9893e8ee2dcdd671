"""Running the examples on a page, and holding what they print against what the page shows.

A page's `sh` and `python` blocks run in order, as one shell script. Each `text` block shows lines
that the blocks since the previous `text` block must print, in that order. Each bold figure in the
prose since the previous `text` block must be among the figures shown.

Starting Python takes seconds, so the script hands `trmarket` commands and `python` blocks back to
this process.
"""

import asyncio
import contextlib
import io
import os
import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path
from unittest import mock

from tests.support import processes
from tests.support.commands import Finished, run_now

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"
RULE_PAGES = sorted(DOCS.glob("rules/*.md"))

_BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.M | re.S)
_END_OF_EXAMPLE = "--- end of example ---"
_PRELUDE = r"""
exec 3>&1 4<&0 >.printed 2>&1 </dev/null
in_process() {
    (IFS=$'\t'; echo "$*" >&3)
    read -r exit_code <&4
    cat .err >&2
    cat .out
    return "$exit_code"
}
trmarket() { in_process trmarket "$@"; }
"""


async def follow(page, folder, **settings):
    """In a thread, so that a market hosted by the test can answer."""
    markdown = page.read_text()
    printed = await asyncio.to_thread(_run, _BLOCK.findall(markdown), folder, settings)
    examples = shown_blocks(markdown)
    assert examples, f"{page.name} shows no output"
    for (prose, shown), output in zip(examples, printed.split(_END_OF_EXAMPLE), strict=False):
        assert lines_missing(shown, output) == [], output
        bold = " ".join(re.findall(r"\*\*(.+?)\*\*", prose, re.S))
        assert figures(bold) - figures(shown) == set(), "in bold, but not in the output shown"


def shown_blocks(markdown):
    """Each `text` block, with all that stands between it and the one before."""
    parts = re.split(r"^```text\n(.*?)^```", markdown, flags=re.M | re.S)
    return list(zip(parts[:-1:2], parts[1::2], strict=True))


def lines_missing(shown, printed):
    """Spacing does not matter, but a figure must match whole: `100` is not in `-100.50`."""
    printed, position, missing = " ".join(printed.split()), 0, []
    for line in filter(str.strip, shown.splitlines()):
        words = re.escape(" ".join(line.split()))
        if found := re.compile(rf"(?<![\w.-]){words}(?!\w|[.,]\d)").search(printed, position):
            position = found.end()
        else:
            missing.append(line)
    return missing


def figures(text):
    """Dates as they are written, and numbers by value, so that `$1,250` equals `1250.00`."""
    found = re.findall(r"(\d{4}-\d\d-\d\d)|(-?\$?\d+(?:,\d{3})*(?:\.\d+)?)", text)
    return {day or Decimal(re.sub("[$,]", "", number)) for day, number in found}


def _run(blocks, folder, settings):
    script = _PRELUDE
    for number, (kind, text) in enumerate(blocks):
        as_shell = {
            "sh": text,
            "python": f"in_process python {number}\n",
            "text": f"echo '{_END_OF_EXAMPLE}'\n",
        }
        script += as_shell.get(kind, "")
    environment = processes.environment(**settings)
    environment["PATH"] = f"{Path(sys.executable).parent}:{environment['PATH']}"
    command, namespace = ["bash", "-euo", "pipefail", "-c", script], {}
    with (
        contextlib.chdir(folder),
        mock.patch.dict(os.environ, environment),
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as bash,
    ):
        for request in bash.stdout:
            program, *arguments = request.rstrip("\n").split("\t")
            if program == "python":
                finished = _run_python(blocks[int(arguments[0])][1], namespace)
            else:
                finished = run_now(*arguments)
            (folder / ".out").write_text(finished.out)
            (folder / ".err").write_text(finished.err)
            print(finished.code, file=bash.stdin, flush=True)
    printed = (folder / ".printed").read_text()
    assert bash.returncode == 0, printed[-3000:]
    return printed


def _run_python(source, namespace):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        exec(source, namespace)
    return Finished(0, out.getvalue(), "")
