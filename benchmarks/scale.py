"""The whole corpus: cold time and memory, linearity, the warm cache, and warm experiments."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
from blogs import arguments, first_authors, read_posts, write_posts
from measuring import Cost, run, show, themes

MODELS = ["adaboost", "gradient_boosting", "random_forest", "lda", "knn", "lightgbm", "logistic"]

Result = tuple[str, Cost, str]


def cached_documents(cache: Path) -> int:
    return sum(len(path.name) > 32 for path in cache.glob("words/*/*/*"))


def newcomers(posts: pd.DataFrame) -> pd.DataFrame:
    """One author in a hundred again, with the words reversed so that none is a duplicate."""
    authors = posts["author"].drop_duplicates()
    again = posts[posts["author"].isin(authors[: max(1, len(authors) // 100)])]
    return again.assign(
        author="new-" + again["author"],
        text=[" ".join(reversed(text.split())) for text in again["text"]],
    )


def reading(posts: pd.DataFrame, source: Path, work: Path, workers: int) -> Iterator[Result]:
    """The cold read comes first, and leaves ``work / "cache"`` warm."""
    cache, words = work / "cache", posts["words"].sum()
    cold = themes(source, cache, workers)
    documents = cached_documents(cache)
    yield "cold", cold, f"{words:,} words; {documents:,} documents tagged"

    tenth = first_authors(posts, words / 10)
    cost = themes(write_posts(tenth, work / "tenth"), work / "cache-tenth", workers)
    ratio = (cold.seconds / words) / (cost.seconds / tenth["words"].sum())
    yield "cold, a tenth", cost, f"the whole takes {ratio:.2f} times as long a word"

    cost = themes(source, cache, workers)
    yield "warm", cost, f"{cached_documents(cache) - documents} documents tagged"

    extra = newcomers(posts)
    more = write_posts(extra, work / "more", "newcomers")
    for file in source.glob("*.parquet"):
        shutil.copyfile(file, more / file.name)
    cost = themes(more, cache, workers)
    tagged = cached_documents(cache) - documents
    yield "warm, 1% more", cost, f"{extra['author'].nunique()} documents added; {tagged} tagged"


def long_document(posts: pd.DataFrame, characters: int, work: Path, workers: int) -> Result:
    text = "\n\n".join(first_authors(posts, characters / 3)["text"])[:characters]
    source = write_posts(pd.DataFrame({"author": ["one"], "text": [text]}), work / "long")
    cost = themes(source, work / "cache-long", workers)
    tagged = cached_documents(work / "cache-long")
    return "cold, one document", cost, f"{len(text):,} characters; {tagged} tagged"


def experiments(
    models: list[str], data_dir: Path, controls: Path, work: Path, workers: int
) -> Iterator[Result]:
    # Only the controls are in the cache so far.
    for positives in data_dir.glob("vengeful*"):
        themes(positives, work / "cache", workers)
    for model in models:
        settings = {
            "dataset": "imbalanced",
            "data_dir": f"'{data_dir}'",
            "dataset.controls": f"'{controls}'",
            "model": model,
            "workers": workers,
            "hydra.run.dir": f"'{work / model}'",
        }
        cost = run([f"{key}={value}" for key, value in settings.items()], work / "cache")
        yield f"warm experiment, {model}", cost, ""


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--words", type=int, help="use only this much of the corpus")
    parser.add_argument("--characters", type=int, default=5_000_000, help="of the long document")
    parser.add_argument(
        "--models", nargs="*", choices=MODELS, help="also time a tuned run of these, or of all"
    )
    options = parser.parse_args()
    posts, source = read_posts(options.data_dir), options.data_dir / "controls"

    with TemporaryDirectory() as name:
        work = Path(name)
        long = long_document(posts, options.characters, work, options.workers)
        if options.words:
            posts = first_authors(posts, options.words)
            source = write_posts(posts, work / "part")
        results = [*reading(posts, source, work, options.workers), long]
        if options.models is not None:
            models = options.models or MODELS
            results += experiments(models, options.data_dir, source, work, options.workers)

    cold = results[0][1].seconds
    show(
        [f"{options.workers} workers", "seconds", "of cold", "peak GB", ""],
        [
            [label, f"{seconds:.1f}", f"{seconds / cold:.3f}", f"{gigabytes:.2f}", note]
            for label, (seconds, gigabytes, _), note in results
        ],
    )


if __name__ == "__main__":
    main()
