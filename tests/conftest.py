import os
from pathlib import Path

import pytest

REFERENCE = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def reference():
    """The folder of IESO's published data, which is kept beside the project and not in it."""
    if not (REFERENCE / "data").is_dir():
        message = "IESO's published data is not in ../shared/data"
        if os.environ.get("CI"):
            pytest.fail(message)
        pytest.skip(message)
    return REFERENCE / "data"
