"""Printing that outlasts its reader, who may close the pipe early, as ``| head`` does."""

import os
import sys
from contextlib import suppress
from typing import TextIO

from prodmaint import ProdmaintError


def show(text: str) -> None:
    """Write to the standard output. Only a reader who has left is no error."""
    try:
        _write(sys.stdout, text)
    except BrokenPipeError:
        pass
    except OSError as error:
        raise ProdmaintError(f"The answer cannot be printed: {error.strerror}.") from None


def tell(line: str) -> None:
    """Write a line to the error stream, if anyone is there."""
    with suppress(OSError):
        _write(sys.stderr, f"{line}\n")


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        # Or Python would try to write it again as it exits, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise
