"""Plain text in columns, without loading a library."""

Rows = list[list[str]]


def aligned(rows: Rows) -> str:
    """Set the first column flush left, and the others flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join([first.ljust(widths[0]), *map(str.rjust, others, widths[1:])])
        for first, *others in rows
    )
    return "\n".join(line.rstrip() for line in lines)


def two_decimals(value: float | None) -> str:
    return "" if value is None else f"{value:z.2f}"
