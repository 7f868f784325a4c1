"""The fast route: the tokens, tags and lemmas that spaCy gives, without its repeated work.

spaCy does four things to a text. Each is done here once for each distinct input, not each token:

1. Tokenise. This is spaCy's own tokenizer, with its cache made to work.
2. Embed. A vector depends only on a token's features, so it is kept.
3. Encode and pick a tag. This needs context, and is most of what remains: see ``network``.
4. Map the tag to a part of speech and a lemma: see ``rules``.
"""

from itertools import repeat
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray
from spacy.attrs import IDS
from spacy.lang.en import EnglishLemmatizer
from spacy.language import Language
from spacy.pipeline import AttributeRuler, Lemmatizer, Tagger, Tok2Vec
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc

from revenge_ml.tagging.fast.network import Network
from revenge_ml.tagging.fast.rules import Rules, can_remember

# These follow from a token's text, its norm and the space after it. The norm does not follow from
# the text: the "ca" of "can't" has the norm "can".
_FEATURES = frozenset({"ORTH", "LOWER", "NORM", "PREFIX", "SUFFIX", "SHAPE", "SPACY", "IS_SPACE"})
_IDENTITY = ["ORTH", "NORM", "SPACY"]
_MIXERS = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9], dtype=np.uint64)


def fits(nlp: Language) -> bool:
    """Whether the pipeline has the shape of ``en_core_web_sm``, whatever its weights and sizes."""
    shape = [type(component) for _, component in nlp.pipeline]
    if (
        type(nlp.tokenizer) is not Tokenizer
        or shape[:-1] != [Tok2Vec, Tagger, AttributeRuler]
        or shape[-1] not in (Lemmatizer, EnglishLemmatizer)
    ):
        return False
    tok2vec, tagger = (nlp.get_pipe_config(name)["model"] for name in nlp.pipe_names[:2])
    embed, encode = tok2vec.get("embed", {}), tok2vec.get("encode", {})
    parts = (tok2vec, embed, encode, tagger, tagger.get("tok2vec", {}))
    ruler: Any = nlp.pipeline[2][1]
    return (
        [part.get("@architectures") for part in parts]
        == [
            "spacy.Tok2Vec.v2",
            "spacy.MultiHashEmbed.v2",
            "spacy.MaxoutWindowEncoder.v2",
            "spacy.Tagger.v2",
            "spacy.Tok2VecListener.v1",
        ]
        and not embed["include_static_vectors"]
        and _FEATURES.issuperset(embed["attrs"])
        and encode["window_size"] == 1
        and can_remember(ruler)
    )


class FastRoute:
    """Takes over a pipeline that ``fits``. Its ``len`` is the number of things it remembers."""

    def __init__(self, nlp: Language) -> None:
        components: list[Any] = [component for _, component in nlp.pipeline]
        tok2vec, tagger, ruler, lemmatizer = components
        self._network = Network(tok2vec.model, tagger.model)
        self._rules = Rules(ruler, lemmatizer, list(tagger.labels))
        self._tokenizer = cast(Any, nlp.tokenizer)
        self._tokenizer.max_cache_size = 2**31 - 1
        self._chunks: set[str] = set()
        self._rows: dict[int, int] = {}
        self._vectors = np.zeros((1024, self._network.width), dtype=np.float32)

        # spaCy works out twenty attributes of each new word. Nothing here reads the others.
        needed = {IDS[name] for name in _FEATURES}
        vocab: Any = nlp.vocab
        vocab.lex_attr_getters = {k: f for k, f in vocab.lex_attr_getters.items() if k in needed}
        # The lemmatizer searches these lists, of up to 55,000 words, from end to end.
        index = lemmatizer.lookups.get_table("lemma_index", {})
        for pos in list(index):
            index[pos] = frozenset(index[pos])

    def __len__(self) -> int:
        return len(self._chunks) + len(self._rows) + len(self._rules)

    def __call__(self, text: str) -> tuple[Doc, list[str]]:
        """The bare tokens of a text, and ``word<TAB>lemma<TAB>POS`` for each."""
        doc = self._tokenise(text)
        identity = _columns(doc, _IDENTITY)
        rows = self._embed(doc, (identity @ _MIXERS).tolist())
        tags = self._network.best_tags(self._vectors, rows)
        return doc, self._rules.entries(doc, identity[:, 0], tags)

    def _tokenise(self, text: str) -> Doc:
        # The tokenizer stops filling its cache at a text's first special case, such as "don't".
        # Shown each new chunk alone, it caches them all, and then only looks them up.
        new = set(text.split()) - self._chunks
        for chunk in new:
            self._tokenizer(chunk)
        self._chunks |= new
        return self._tokenizer(text)

    def _embed(self, doc: Doc, keys: list[int]) -> NDArray[np.intp]:
        """Each token's row in ``self._vectors``, where row 0 is padding."""
        rows = np.fromiter(map(self._rows.get, keys, repeat(0)), np.intp, len(keys))
        unknown = np.flatnonzero(rows == 0).tolist()
        if unknown:
            new = {keys[i]: i for i in unknown}
            first = len(self._rows) + 1
            end = first + len(new)
            if end > len(self._vectors):
                self._vectors = np.pad(self._vectors, ((0, end // 2 + len(new)), (0, 0)))
            features = _columns(doc, self._network.features)
            self._vectors[first:end] = self._network.embed(features[list(new.values())])
            self._rows.update(zip(new, range(first, end), strict=True))
            rows[unknown] = [self._rows[keys[i]] for i in unknown]
        return rows


def _columns(doc: Any, names: list[str]) -> NDArray[np.uint64]:
    return doc.to_array(names).reshape(len(doc), len(names))
