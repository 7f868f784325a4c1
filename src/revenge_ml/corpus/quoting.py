"""Count the rows of an input that quote someone, and say what became of their quotations."""

import logging

from revenge_ml.corpus.text.own_words import Cleaning, RawText
from revenge_ml.formats.limits import MAX_DOCUMENT_CHARS
from revenge_ml.formats.records import Row
from revenge_ml.settings import ReadOptions

log = logging.getLogger(__name__)


class QuotingRows:
    """A tally for one pass over an input."""

    def __init__(self, options: ReadOptions) -> None:
        self._cleaning, self.count = Cleaning.of(options), 0
        # Word lists and word vectors are built from corpora that nobody is scored for.
        self._matters = options.quotes == "drop" or "quotes" in options.model_fields_set

    def marked(self, row: Row) -> Row:
        """Return the row with the places of its quotations, so that they are searched for once."""
        if not self._matters or len(row.text) > MAX_DOCUMENT_CHARS:
            return row
        quoted = self._cleaning.find_quotations(RawText(row.text, row.quoted)) if row.text else ()
        self.count += bool(quoted)
        return row._replace(quoted=quoted)

    def report(self) -> None:
        if not self.count:
            return
        texts = "1 text has" if self.count == 1 else f"{self.count:,} texts have"
        if self._cleaning.quotes == "drop":
            log.info("%s a quotation, which is left out. --quotes keep leaves it in.", texts)
        else:
            log.warning(
                "%s a quotation, which counts as the writer's own words. To leave it out, give "
                "--quotes drop, or in a run dataset.quotes=drop.",
                texts,
            )
