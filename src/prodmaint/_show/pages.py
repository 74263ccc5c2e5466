"""The templates of the report. They escape every value, so that users' text stays text."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from prodmaint._show.cells import printable

if TYPE_CHECKING:
    from jinja2 import Environment


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


@cache
def _environment() -> "Environment":
    """Jinja is loaded only when a page is wanted."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"printable": printable, "px": "{:.1f}".format}
    return environment
