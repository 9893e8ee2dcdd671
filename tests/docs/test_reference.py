"""The reference pages keep up with the code."""

from tests.docs import rulebook_page
from tests.docs.examples import DOCS, figures
from tr_shared import bounds, field_docs
from tr_shared.rulebook import Rulebook
from tr_shared.settings import Settings


def test_every_rulebook_setting_has_a_description():
    assert Rulebook.model_fields.keys() - field_docs.of(Rulebook).keys() == set()


def test_the_rulebook_page_is_up_to_date():
    assert rulebook_page.PAGE.read_text() == rulebook_page.render(), "run python -m tests.docs"


def test_every_environment_variable_is_documented():
    page = (DOCS / "settings.md").read_text()
    assert [name for name in Settings.model_fields if f"`{name.upper()}`" not in page] == []


def test_every_shared_bound_is_documented():
    listed = figures((DOCS / "settings.md").read_text().partition("## Input limits")[2])
    for name, bound in vars(bounds).items():
        if name.isupper():
            assert (bound // 2**20 if name.endswith("_BYTES") else bound) in listed, name
