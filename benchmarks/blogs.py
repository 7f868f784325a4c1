"""The blog corpus that the benchmarks read, and seeded parts of it."""

import argparse
from pathlib import Path

import pandas as pd


def arguments(description: str | None) -> argparse.ArgumentParser:
    """A parser that takes the data folder."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "data_dir",
        type=_data_dir,
        help="a data_dir whose controls/ holds Parquet files with author and text columns",
    )
    return parser


def read_posts(data_dir: Path) -> pd.DataFrame:
    """One row a post, with the authors in a seeded random order, so that any head is a sample."""
    files = sorted((data_dir / "controls").glob("*.parquet"))
    posts = pd.concat([pd.read_parquet(file, columns=["author", "text"]) for file in files])
    posts["words"] = [len(text.split()) for text in posts["text"]]
    authors = posts["author"].drop_duplicates().sample(frac=1, random_state=0)
    rank = {author: i for i, author in enumerate(authors)}
    return posts.sort_values("author", key=lambda column: column.map(rank), kind="stable")


def first_authors(posts: pd.DataFrame, words: float) -> pd.DataFrame:
    """The fewest leading authors who have written this many words."""
    sizes = posts.groupby("author", sort=False)["words"].sum()
    return posts[posts["author"].isin(sizes.index[sizes.cumsum() - sizes < words])]


def sample_posts(posts: pd.DataFrame, words: int) -> list[str]:
    """Random posts of about this many words in all."""
    shuffled = posts.sample(frac=1, random_state=0)
    return list(shuffled["text"][shuffled["words"].cumsum() - shuffled["words"] < words])


def write_posts(posts: pd.DataFrame, folder: Path, name: str = "posts") -> Path:
    """Write the posts as an input to ``revenge-ml themes``, and return their folder."""
    folder.mkdir(parents=True, exist_ok=True)
    posts[["author", "text"]].to_parquet(folder / f"{name}.parquet", index=False)
    return folder


def _data_dir(argument: str) -> Path:
    folder = Path(argument).resolve()
    if not any((folder / "controls").glob("*.parquet")):
        raise argparse.ArgumentTypeError(f"there are no Parquet files in {folder / 'controls'}")
    return folder
