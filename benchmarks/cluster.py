"""Ray against the local pool on the same cores, and the driver's memory at ten times the input."""

from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
from blogs import arguments, first_authors, read_posts, write_posts
from measuring import run, show, train


def write_shards(posts: pd.DataFrame, folder: Path) -> Path:
    """Files of 5,000 posts in random order, so that most authors are in several."""
    shuffled = posts.sample(frac=1, random_state=0)
    for start in range(0, len(posts), 5000):
        write_posts(shuffled[start : start + 5000], folder, f"{start:08d}")
    return folder


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("table", type=Path, help="a labelled table to train the model on")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    whole = read_posts(options.data_dir)
    corpora = {"tenth": first_authors(whole, whole["words"].sum() / 10), "whole": whole}
    rows = []
    with TemporaryDirectory() as name:
        work = Path(name)
        sources = {size: write_shards(posts, work / size) for size, posts in corpora.items()}
        model = train(options.table.resolve(), "both", work / "cache")
        for command, size, where in [
            ("themes", "tenth", "pool"),
            ("themes", "tenth", "Ray"),
            ("score", "tenth", "pool"),
            ("score", "tenth", "Ray"),
            ("score", "whole", "Ray"),
            ("score", "whole", "Ray again"),
        ]:
            label = f"{command}-{size}-{where.split()[0]}"
            given = [command, str(sources[size]), "--workers", str(options.workers)]
            given += ["--model", str(model)] if command == "score" else []
            given += ["-o", f"{label}.csv"] if where == "pool" else ["-o", label, "--ray", "local"]
            took, total, driver = run(given, work / f"cache-{label}")
            words = corpora[size]["words"].sum()
            figures = [f"{took:.1f}", f"{words / took:,.0f}", f"{driver:.2f}", f"{total:.2f}"]
            rows.append([command, where, f"{words:,}", *figures])
    show(["cold", "on", "words", "seconds", "words a second", "driver GB", "all GB"], rows)


if __name__ == "__main__":
    main()
