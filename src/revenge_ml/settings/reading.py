"""The choices a user can make about reading."""

from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

Quotes = Literal["keep", "drop"]
_QUOTES = "Whether words quoted from someone else count as the writer's."
_REPAIR = "Mend mis-decodings, escapes, odd apostrophes, joined emoji and hashtags."


class ReadOptions(BaseModel):
    """How to read a corpus. What is left unset is detected.

    The descriptions double as the help of the command-line flags.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    text_column: str | list[str] | None = Field(
        default=None,
        description="The column that holds the text. Repeat it to get a row for each answer to "
        "several questions.",
    )
    id_column: str | None = Field(default=None, description="The column that names each row.")
    author_column: str | None = Field(default=None, description="The column that names the author.")
    label_column: str | None = Field(default=None, description="The column that holds the class.")
    positive_label: str | list[str] | None = Field(
        default=None,
        description="The label of the positive class, or several with commas between them; any "
        "other label is a control.",
    )
    encoding: str | None = Field(
        default=None, description="The encoding of text files, such as cp1250."
    )
    delimiter: str | None = Field(
        default=None, description="The character between cells, or 'tab'."
    )
    sheet: str | None = Field(
        default=None, description="The name of the sheet to read in a workbook."
    )
    speaker: list[str] | None = Field(
        default=None,
        description="Read only this speaker, author or character. May be repeated.",
    )
    not_speaker: list[str] | None = Field(
        default=None,
        description="Leave out this speaker, such as the interviewer. May be repeated.",
    )
    gender: str | None = Field(default=None, description="Keep only authors of this gender.")
    min_age: int | None = Field(
        default=None, ge=0, description="Keep only authors at least this old."
    )
    max_age: int | None = Field(
        default=None, ge=0, description="Keep only authors at most this old."
    )
    merge_authors: bool = Field(
        default=True, description="Join the texts of one author into a document."
    )
    min_words: int = Field(
        default=100, ge=0, description="Skip documents of fewer words than this."
    )
    quotes: Quotes = Field(default="keep", description=_QUOTES)
    repair: bool = Field(default=False, description=_REPAIR)

    @property
    def questions(self) -> tuple[str, ...]:
        """The text columns, if there are several."""
        return tuple(self.text_column) if isinstance(self.text_column, list) else ()

    @property
    def speakers_named(self) -> list[str]:
        """Those to read and those to leave out."""
        return [*(self.speaker or ()), *(self.not_speaker or ())]

    @field_validator("text_column")
    @classmethod
    def _list_only_several(cls, given: str | list[str] | None) -> str | list[str] | None:
        if not isinstance(given, list):
            return given
        names = list(dict.fromkeys(filter(None, map(str.strip, given))))
        return names if len(names) > 1 else next(iter(names), None)

    @field_validator("speaker", "not_speaker", mode="before")
    @classmethod
    def _list_of_names(cls, given: object) -> object:
        names = [given] if isinstance(given, str | int) else given
        if isinstance(names, list | tuple) and not all(str(name).strip() for name in names):
            raise ValueError("a name is empty")
        return names or None

    @field_validator("positive_label", mode="before")
    @classmethod
    def _spell_out_booleans(cls, given: object) -> object:
        if isinstance(given, list | tuple):
            if not given:
                raise ValueError("the list names no label")
            return [cls._spell_out_booleans(label) for label in given]
        # YAML turns positive_label=true into a boolean.
        return str(given).lower() if isinstance(given, bool) else given

    @model_validator(mode="after")
    def _check_ages(self) -> Self:
        if self.min_age is not None and self.max_age is not None and self.min_age > self.max_age:
            raise ValueError(f"min_age ({self.min_age}) is above max_age ({self.max_age})")
        return self


class ScanReadOptions(ReadOptions):
    """How ``scan`` reads: a row for each input row, however short, with its date."""

    merge_authors: bool = Field(
        default=False, description="Join the texts of one author into a document."
    )
    min_words: int = Field(default=1, ge=0, description="Skip documents of fewer words than this.")
    quotes: Quotes = Field(default="drop", description=_QUOTES)
    repair: bool = Field(default=True, description=_REPAIR)
    date_column: str | None = Field(default=None, description="The column that holds the date.")


def option_hint(field: str, value: str = "NAME") -> str:
    """Return both spellings of an option, for the remedy in a message.

    >>> option_hint("text_column")
    '--text-column (in a run: dataset.text_column=NAME)'
    """
    if field not in ReadOptions.model_fields:
        return f"--{field.replace('_', '-')}"
    return f"--{field.replace('_', '-')} (in a run: dataset.{field}={value})"
