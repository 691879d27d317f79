"""nr_port.stats is compiled, so an install may lack it. The oracle then stands in."""


def why_no_stats() -> str | None:
    """One line on what is missing and how to get it, or None if nothing is."""
    try:
        from nr_port import stats  # noqa: F401
    except ImportError as error:
        return str(error)
    return None
