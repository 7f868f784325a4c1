"""The arithmetic of spaCy's tagger, on NumPy's BLAS, with the loaded pipeline's own weights.

The network embeds each token, passes the sequence through residual layers that each see a token
and its two neighbours, and picks the best of a linear layer's scores. Nothing is approximated
here. The same sums are only regrouped, so they differ from spaCy's by float32 rounding alone:

- The embedding is a sum of hashed table rows followed by a matrix product. The product is applied
  to the tables once, which leaves only the sum.
- A layer is a convolution of width three. Winograd's F(4, 3) gets four outputs from six matrix
  products instead of twelve (Lavin and Gray, "Fast Algorithms for Convolutional Neural Networks").
- Tokens go through all layers in blocks small enough to stay in the processor's cache.

Blocks never mix texts and embeddings involve no matrix product, so even the rounding of one text
is independent of any other.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from thinc.api import Model, NumpyOps

Floats = NDArray[np.float32]

_BLOCK_TOKENS = 376
_EPSILON = 1e-8  # as in thinc's LayerNorm

# Four outputs = _OUTPUT @ ((_FILTER @ three weights) * (_INPUT @ six inputs)).
_INPUT = np.array(
    [
        [4, 0, -5, 0, 1, 0],
        [0, -4, -4, 1, 1, 0],
        [0, 4, -4, -1, 1, 0],
        [0, -2, -1, 2, 1, 0],
        [0, 2, -1, -2, 1, 0],
        [0, 4, 0, -5, 0, 1],
    ],
    dtype=np.float32,
)
_FILTER = np.array([[6, 0, 0], [-4, -4, -4], [-4, 4, -4], [1, 2, 4], [1, -2, 4], [0, 0, 24]]) / 24
_OUTPUT = np.array(
    [[1, 1, 1, 1, 1, 0], [0, 1, -1, 2, -2, 0], [0, 1, 1, 4, 4, 0], [0, 1, -1, 8, -8, 1]],
    dtype=np.float32,
)


class _Layer(NamedTuple):
    """Maxout, then layer normalisation."""

    weights: Floats
    bias: Floats  # (maxout piece, width)
    gain: Floats
    shift: Floats


class Network:
    """A hash embedding, a maxout window encoder and a softmax, copied from thinc models."""

    def __init__(self, tok2vec: Model, tagger: Model) -> None:
        embed, encode = tok2vec.get_ref("embed"), tok2vec.get_ref("encode")
        self.features: list[str] = _find(embed, "extract_features")[0].attrs["columns"]
        self._ops = NumpyOps()

        (mix,) = _layers(embed)
        pieces, self.width = mix.bias.shape
        tables = _find(embed, "hashembed")
        shares = np.split(mix.weights.reshape(pieces * self.width, -1), len(tables), axis=1)
        projected = [_param(t, "E") @ share.T for t, share in zip(tables, shares, strict=True)]
        self._hashes = [(table.attrs["seed"], table.get_dim("nV")) for table in tables]
        self._embedding = mix._replace(weights=np.concatenate(projected))

        self._encoder = [_for_winograd(layer) for layer in _layers(encode)]
        self._average = np.full(self.width, 1 / self.width, dtype=np.float32)
        (softmax,) = _find(tagger, "softmax")
        self._tag_weights, self._tag_bias = _param(softmax, "W").T.copy(), _param(softmax, "b")

    def embed(self, features: NDArray[np.uint64]) -> Floats:
        """A vector for each row of ``doc.to_array(self.features)``."""
        ops: Any = self._ops
        rows, first = [], 0
        for column, (seed, size) in zip(features.T, self._hashes, strict=True):
            rows.append(ops.hash(np.ascontiguousarray(column), seed) % size + first)
            first += size
        layer = self._embedding
        summed = ops.gather_add(layer.weights, np.hstack(rows))
        best = (summed.reshape(-1, *layer.bias.shape) + layer.bias).max(axis=1)
        best -= best.mean(axis=1, keepdims=True)
        best /= np.sqrt(np.square(best).mean(axis=1, keepdims=True) + _EPSILON)
        return best * layer.gain + layer.shift

    def best_tags(self, vectors: Floats, rows: NDArray[np.intp]) -> NDArray[np.intp]:
        """The tag number of each token of one text, embedded as ``vectors[rows]``.

        ``vectors[0]`` must be zero: spaCy pads a text with one zero vector for each layer.
        """
        depth = len(self._encoder)
        padded = np.zeros(len(rows) + 2 * depth + 3, dtype=np.intp)
        padded[depth : depth + len(rows)] = rows
        tags = np.empty(len(rows), dtype=np.intp)
        for start in range(0, len(rows), _BLOCK_TOKENS):
            size = min(_BLOCK_TOKENS, len(rows) - start)
            tiles = (size + 2 * depth + 3) // 4
            # block[i, t] is position 4t + i, which makes every step below a contiguous one.
            block = np.zeros((6, tiles, self.width), dtype=np.float32)
            block[:4] = vectors[padded[start : start + 4 * tiles].reshape(tiles, 4).T]
            for layer in self._encoder:
                self._encode(block, layer)
            scores = block[:4] @ self._tag_weights + self._tag_bias
            tags[start : start + size] = scores.argmax(axis=2).T.ravel()[:size]
        return tags

    def _encode(self, block: Floats, layer: _Layer) -> None:
        """Apply a layer in place. Each token moves one position left; the last two are spoilt."""
        block[4:, :-1] = block[:2, 1:]
        products = (_INPUT @ block.reshape(6, -1)).reshape(block.shape) @ layer.weights
        # The second product enters all four outputs once, so it can carry the bias.
        products[:, 1] += layer.bias[:, None]
        pieces = _OUTPUT @ products.reshape(len(products), 6, -1)
        best = pieces[0]
        for piece in pieces[1:]:
            np.maximum(best, piece, out=best)
        best = best.reshape(-1, self.width)
        best -= (best @ self._average)[:, None]
        best *= ((np.vecdot(best, best) / self.width + _EPSILON) ** -0.5)[:, None]
        best *= layer.gain
        best += layer.shift
        best += block[1:5].reshape(best.shape)
        block[:4] = best.reshape(4, -1, self.width)


def _find(model: Model, name: str) -> list[Model]:
    return [node for node in model.walk(order="dfs_pre") if node.name == name]


def _param(model: Model, name: str) -> Floats:
    return np.asarray(model.get_param(name), dtype=np.float32)


def _layers(model: Model) -> list[_Layer]:
    return [
        _Layer(
            _param(maxout, "W").swapaxes(0, 1),
            _param(maxout, "b").T.copy(),
            _param(norm, "G"),
            _param(norm, "b"),
        )
        for maxout, norm in zip(_find(model, "maxout"), _find(model, "layernorm"), strict=True)
    ]


def _for_winograd(layer: _Layer) -> _Layer:
    pieces, width = layer.bias.shape
    by_neighbour = layer.weights.reshape(pieces, width, 3, width)
    weights = np.einsum("kn,poni->pkio", _FILTER, by_neighbour)
    return layer._replace(weights=np.ascontiguousarray(weights, dtype=np.float32))
