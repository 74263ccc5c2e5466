"""Run a long experiment as named tasks: resumable, on this machine or on a Dask cluster."""

from prodmaint.studies._audit import Audit as Audit
from prodmaint.studies._audit import named as named
from prodmaint.studies._maker import SETTINGS_FILE as SETTINGS_FILE
from prodmaint.studies._maker import same_settings as same_settings
from prodmaint.studies._maker import with_maker as with_maker
from prodmaint.studies._run import run

__all__ = ["run"]
