"""The kinds of paragraph that a report sets apart. Each is a string, as any other paragraph is."""


class Caveat(str):
    """A warning or a question, which the reader should see before acting on the answer."""


class Reading(str):
    """How a table was read. These end a summary, and stand beside the inputs in a report."""
