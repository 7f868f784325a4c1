"""How often the fast route agrees with spaCy, without its parser, on real blog posts."""

import spacy
from blogs import arguments, read_posts, sample_posts
from measuring import show

from revenge_ml.tagging.source import UNUSED_COMPONENTS
from revenge_ml.tagging.tagger import CONTENT_POS, Tagger


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--words", type=int, default=1_000_000)
    options = parser.parse_args()
    texts = sample_posts(read_posts(options.data_dir), options.words)
    tagger = Tagger()
    nlp = spacy.load(tagger.source.location, exclude=UNUSED_COMPONENTS)

    totals = {"all tokens": [0, 0], "kept words": [0, 0]}
    for doc, tokens in zip(nlp.pipe(texts, batch_size=32), tagger.tag(texts), strict=True):
        theirs = {t.idx: (t.text, t.lemma_, t.pos_) for t in doc if not t.is_space}
        ours = {t.start: (t.text, t.lemma, t.pos) for t in tokens}
        for start in theirs.keys() | ours.keys():
            readings = {theirs.get(start), ours.get(start)}
            kept = any(reading and reading[2] in CONTENT_POS for reading in readings)
            for name in totals if kept else ["all tokens"]:
                totals[name][0] += 1
                totals[name][1] += len(readings) > 1

    show(
        ["word, lemma and part of speech of", "compared", "differ", "agreement"],
        [
            [name, f"{compared:,}", f"{differ:,}", f"{1 - differ / compared:.4%}"]
            for name, (compared, differ) in totals.items()
        ],
    )


if __name__ == "__main__":
    main()
