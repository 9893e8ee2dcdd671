import pytest

from tests.clearing.desk import Desk


@pytest.fixture
def desk():
    return Desk()
