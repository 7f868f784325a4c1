"""The text layer of a PDF."""

import logging
import re

from revenge_ml.corpus.formats.registry import Format, single_text
from revenge_ml.corpus.limits import MAX_DOCUMENT_CHARS, TooLongError
from revenge_ml.corpus.records import Source
from revenge_ml.errors import UserError

_BROKEN_WORD = re.compile(r"(?<=[a-z])[-\u00ad] ?\n(?=[a-z])")


def pdf_text(source: Source, encoding: str | None) -> str:
    """The text of every page, with words rejoined across line ends. Empty for a scan."""
    from pypdf import PdfReader

    # pypdf logs each oddity that it works around, at times with a piece of the page.
    logger = logging.getLogger("pypdf")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    pages, length = [], 0
    try:
        for page in PdfReader(source.stream).pages:
            pages.append(page.extract_text())
            length += len(pages[-1])
            if length > MAX_DOCUMENT_CHARS:
                break
    except Exception:  # pypdf raises built-in errors of many kinds on a damaged file.
        raise UserError(
            f"{source.name} is damaged, has a password or is not a PDF. Save its text as .txt."
        ) from None
    finally:
        logger.setLevel(level)
    if length > MAX_DOCUMENT_CHARS:
        raise TooLongError(f"{source.name} has more than {MAX_DOCUMENT_CHARS:,} characters.")
    blank = sum(not page.strip() for page in pages)
    if 0 < blank < len(pages):
        source.report.warn(f"{blank} of {len(pages)} pages have no text; if scanned, they need OCR")
    return _BROKEN_WORD.sub("", "\n".join(pages))


FORMATS = [Format((".pdf",), single_text(pdf_text, "no text: probably a scan, which needs OCR"))]
