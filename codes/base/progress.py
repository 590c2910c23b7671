"""How long work tells a caller how far it is."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""Called with a label, the amount done and the total. A total of 0 makes the label a notice."""


def silent(label: str, done: int, total: int) -> None:
    """The progress of a caller who does not ask for any."""
