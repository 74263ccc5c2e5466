"""Run a long experiment as named tasks: resumable, on this machine or on a Dask cluster."""

from prodmaint.studies._run import run

__all__ = ["run"]
