"""`python -m tests.docs` writes docs/rulebook.md from the `Rulebook` model."""

from tests.docs import rulebook_page

rulebook_page.PAGE.write_text(rulebook_page.render())
print(f"Wrote {rulebook_page.PAGE}")
