"""Cold ``revenge-ml themes``, start-up included, against stock spaCy on one core."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

import spacy
from blogs import arguments, first_authors, read_posts, sample_posts, write_posts
from measuring import show, themes
from threadpoolctl import threadpool_limits

from revenge_ml.tagging.source import UNUSED_COMPONENTS
from revenge_ml.tagging.tagger import Tagger


def spacy_seconds(texts: list[str], exclude: tuple[str, ...]) -> float:
    """The time in ``nlp.pipe``. Loading is left out, which favours spaCy."""
    nlp = spacy.load(Tagger().source.location, exclude=exclude)
    with threadpool_limits(1):
        began = time.perf_counter()
        for _ in nlp.pipe(texts):
            pass
        return time.perf_counter() - began


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--words", type=int, default=4_000_000)
    parser.add_argument("--spacy-words", type=int, default=150_000)
    parser.add_argument("--workers", type=int, nargs="+", default=[1, 2])
    options = parser.parse_args()
    posts = first_authors(read_posts(options.data_dir), options.words)
    texts = sample_posts(posts, options.spacy_words)
    few, many = sum(len(text.split()) for text in texts), int(posts["words"].sum())

    results = [
        ("stock spaCy", few, spacy_seconds(texts, ())),
        ("spaCy without parser and NER", few, spacy_seconds(texts, UNUSED_COMPONENTS)),
    ]
    with TemporaryDirectory() as name:
        source = write_posts(posts, Path(name) / "input")
        for workers in options.workers:
            cost = themes(source, Path(name) / f"cache-{workers}", workers)
            results.append((f"cold themes, --workers {workers}", many, cost.seconds))

    stock = few / results[0][2]
    show(
        ["", "words", "seconds", "words a second", "times stock"],
        [
            [label, f"{n:,}", f"{took:.1f}", f"{n / took:,.0f}", f"{n / took / stock:.1f}"]
            for label, n, took in results
        ],
    )


if __name__ == "__main__":
    main()
