"""The [report] table."""

from pydantic import StrictStr

from fem_crack.core.schema import Table


class Heading(Table):
    """The [report] table: what a report says of itself. It changes no result."""

    title: StrictStr | None = None
    """What was analysed, such as a part's name and number."""
    analyst: StrictStr | None = None
    """Who did the analysis."""
    date: StrictStr | None = None
    """When, as a date or as text."""
