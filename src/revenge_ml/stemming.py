"""Snowball 2's English stemmer. Version 3 stems some words otherwise than word lists expect."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, version


@cache
def stemmer_package() -> str:
    """Return the package that stems: the compiled one if it is there, else its twin in Python."""
    with suppress(PackageNotFoundError):
        if version("pystemmer").startswith("2."):
            return "pystemmer"
    return "snowballstemmer"


def new_stemmer() -> Callable[[str], str]:
    """Return a function from a word to its stem. It may not be pickled or shared between threads.

    >>> new_stemmer()("humiliated")
    'humili'
    """
    if stemmer_package() == "pystemmer":
        import Stemmer

        return Stemmer.Stemmer("english", 0).stemWord
    # By its class, since the package would hand the job to any PyStemmer that it finds.
    from snowballstemmer.english_stemmer import EnglishStemmer

    return EnglishStemmer().stemWord
