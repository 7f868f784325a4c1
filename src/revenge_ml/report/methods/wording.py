"""Numbers, lists and names as a paper has them."""

import re
from collections.abc import Iterable

_SMALL = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def number(value: int) -> str:
    """Return a count in words if it is under ten, and else in digits."""
    return _SMALL[value] if value < len(_SMALL) else f"{value:,}"


def counted(value: int, noun: str) -> str:
    """Return the count with its noun.

    >>> counted(1, "text"), counted(2, "coder"), counted(1200, "text")
    ('one text', 'two coders', '1,200 texts')
    """
    return f"{number(value)} {noun}{'' if value == 1 else 's'}"


def were(value: int) -> str:
    return "was" if value == 1 else "were"


def opening(words: str) -> str:
    """Return the words as they start a sentence."""
    return words[:1].upper() + words[1:]


def listed(items: Iterable[str]) -> str:
    """Return the items as a list in a sentence.

    >>> listed(["tea"]), listed(["tea", "milk", "sugar"])
    ('tea', 'tea, milk and sugar')
    """
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def last_part(name: str) -> str:
    """Return a model's name without its folders, which have no place in a paper."""
    return re.split(r"[/\\]", name.rstrip("/\\"))[-1]


def subject(construct: str) -> str:
    """Return what the construct of this name stands for."""
    return "the writer's own revenge" if construct == "score" else f'"{construct}"'
