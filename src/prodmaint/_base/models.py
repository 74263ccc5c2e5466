"""The one list of the models. It imports none, so that the command line starts at once.

Each is a package that meets ``_interface.Model``, with a ``FRONT`` in ``io/MODEL`` and a
``command`` in ``cli/_MODEL.py``.
"""

from typing import NamedTuple


class Model(NamedTuple):
    command: str
    paper: str
    spare: float = 0
    """The share of a command's time limit that is kept for the plans that it compares with."""


MODELS = {
    "lotsizing": Model("lot-sizing", "aghezzaf2007", spare=0.1),
    "opportunistic": Model("opportunistic", "zhou2012", spare=0.1),
    "flowshop": Model("flowshop", "chen2015", spare=0.1),
    "singlemachine": Model("single-machine", "hoyningen2015", spare=0.1),
    "timewindow": Model("window", "zhou2015", spare=0.1),
}
# Each model's package, by its command.
PACKAGES = {model.command: name for name, model in MODELS.items()}
