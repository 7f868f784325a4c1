"""``revenge-ml themes``."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING

from revenge_ml.cli.options import (
    Input,
    Keyword,
    KeywordChoice,
    Lexicons,
    Output,
    Ray,
    TaggerName,
    TopK,
    VectorsName,
    Workers,
)
from revenge_ml.cli.read_options import with_read_options
from revenge_ml.corpus.options import ReadOptions
from revenge_ml.errors import UserError

if TYPE_CHECKING:
    from revenge_ml.corpus.reading import Reading
    from revenge_ml.text.tagger import Tagger
    from revenge_ml.themes.scores import ThemeScores

log = logging.getLogger(__name__)


@with_read_options
def themes(
    path: Input,
    output: Output,
    options: ReadOptions,
    keyword: KeywordChoice = Keyword.keep,
    vectors: VectorsName = "glove",
    lexicons: Lexicons = None,
    top_k: TopK = 100,
    tagger: TaggerName = None,
    workers: Workers = None,
    ray: Ray = None,
) -> None:
    """Write each document's unscaled theme scores. Needs no labels and no model."""
    from revenge_ml.cli.destination import check_output
    from revenge_ml.corpus.reading import read
    from revenge_ml.corpus.skipped import describe_statuses
    from revenge_ml.settings import worker_count
    from revenge_ml.text.tagger import Tagger
    from revenge_ml.themes.lexicon_files import load_lexicons
    from revenge_ml.themes.scores import ThemeScores
    from revenge_ml.themes.vector_files import named_vectors

    check_output(output, path, ray, workers)
    documents = read(path, options, workers=worker_count(workers))
    scores = ThemeScores(
        named_vectors(vectors), load_lexicons(lexicons), top_k=top_k, drop_keyword=keyword == "drop"
    )
    if ray:
        from revenge_ml.cluster.tagging import theme_shards
        from revenge_ml.cluster.tasks import Cluster

        with Cluster(ray, workers) as cluster:
            statuses = theme_shards(cluster, scores, Tagger(tagger), vectors, documents, output)
        done = statuses.pop("ok")
        if statuses:
            log.warning("Not scored: %s. See the status column.", describe_statuses(statuses))
    else:
        done = _write(documents, scores, Tagger(tagger), output)
    print(f"Wrote the theme scores of {done:,} documents to {output}.")


def _write(documents: "Reading", scores: "ThemeScores", tagger: "Tagger", output: Path) -> int:
    from revenge_ml.corpus.skipped import count_statuses, write_skipped
    from revenge_ml.output import write_csv
    from revenge_ml.themes.batch import tag_documents

    batch = tag_documents(documents, tagger, workers=documents.workers, keep_text=False)
    batch = batch.checked(scores.vectors, scores.drop_keyword)
    skipped, usable = batch.skipped, batch.take(batch.usable)
    if not usable.documents:
        raise UserError(
            f"No document can be scored: {count_statuses(skipped)} ({skipped[0].id}: "
            f"{skipped[0].reason}). Lower --min-words for short texts; see revenge-ml inspect."
        )
    encoded = scores.encode(usable)
    values = scores.transform(encoded, scores.fit(encoded)).tolist()
    rows = ([one.id, *row] for one, row in zip(usable.documents, values, strict=True))
    write_csv(output, ["id", *scores.names], rows)
    if skipped:
        listed = write_skipped(output.with_suffix(".skipped.csv"), skipped)
        log.warning("Left out: %s. %s lists each with its reason.", count_statuses(skipped), listed)
    return len(values)
