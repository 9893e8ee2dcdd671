"""A page with a wrong figure fails."""

import pytest

from tests.docs.examples import follow


def page_in(folder, prose, command, shown):
    page = folder / "page.md"
    page.write_text(f"{prose}\n\n```sh\n{command}\n```\n\n```text\n{shown}\n```\n")
    return page


async def test_a_page_passes_if_its_figures_are_printed(tmp_path):
    page = page_in(tmp_path, "It pays **$1,250**.", "echo 'pays   1250.00'", "pays 1250.00")
    await follow(page, tmp_path)


@pytest.mark.parametrize(
    ("prose", "command", "shown"),
    [
        ("", "echo 1250.00", "250.00"),
        ("", "echo 1250.50", "1250"),
        ("", "echo -1250.00", "1250.00"),
        ("", "echo 1; echo 2", "2\n1"),
        ("It pays **$1,205**.", "echo 1250.00", "1250.00"),
        ("It is due on **2025-08-26**.", "echo 2025-08-27", "2025-08-27"),
        ("", "echo 1; trmarket schedule NONE --opens 2025-08-12", "1"),
    ],
)
async def test_a_wrong_figure_or_a_failed_command_fails_the_page(prose, command, shown, tmp_path):
    with pytest.raises(AssertionError):
        await follow(page_in(tmp_path, prose, command, shown), tmp_path)
