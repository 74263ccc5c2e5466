"""A model's command in a notebook."""

from collections.abc import Mapping
from typing import Any

from prodmaint import Result, io, papers
from prodmaint._base import checks
from prodmaint._base.models import MODELS, PACKAGES
from prodmaint.cli import answer_to
from prodmaint.notebook import _show
from prodmaint.notebook._page import Page, plain_errors


def run(command: str, page: Page, values: Mapping[str, Any]) -> tuple[Any, Result[Any], io.Answer]:
    """Do what a model's command does, and show it. Return the problem, the result and the answer.

    Each of ``values``, the notebook's ``globals()``, that is named as a flag sets that flag, and
    ``settings`` names a settings file. That file wins over the parameters of ``page`` that have the
    book's values, and loses to the others. With no table given, those of the example are used.
    """
    with plain_errors():
        model = PACKAGES[checks.one_of("command", command, PACKAGES)]
        example = io.front_named(model).tables(getattr(papers, MODELS[model].paper).example())
        usual = {name: allowed.usual for name, allowed in page.ranges.items()}
        problem, result, answer, folder = answer_to(command, values, usual, example)
        _show.answer(answer)
        _show.save(answer, folder)
    return problem, result, answer
