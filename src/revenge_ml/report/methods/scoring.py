"""The sentences on the scores of ``scan``: their themes, their reader and any judge."""

from collections.abc import Iterator, Mapping, Sequence

from revenge_ml.redaction import KEYWORD_STEMS
from revenge_ml.report.methods.facts import Scoring, ServedJudge, Theme
from revenge_ml.report.methods.outline import Part, Section, Table
from revenge_ml.report.methods.wording import last_part, listed, subject
from revenge_ml.scanning import STATEMENTS, is_multilingual
from revenge_ml.vectors import JUDGE, READER_BASES

_WITHOUT_EVIDENCE = ("intent", "sadism")


def scoring_of(params: Mapping[str, str]) -> Scoring:
    """Return the scoring that a run's parameters record.

    The earliest evaluations of ``scan`` name no construct or reader. There was only one of each.
    """
    get, served = params.get, None
    if get("judge") == "served":
        of_judge = {key.rpartition(".")[2]: params[key] for key in params if "judge." in key}
        served = ServedJudge.model_validate(of_judge)
    theme = Theme(
        name=get("construct", "score"),
        is_own=get("construct.source") == "own",
        reader=get("reader", STATEMENTS),
        definition=get("construct.definition", ""),
        part_of=get("construct.part_of"),
        includes=get("construct.includes"),
        judge=get("judge", ""),
    )
    return Scoring(
        themes=[theme],
        drop_keyword=get("keyword") == "drop",
        encoder=get("encoder"),
        judge_model=get("judge.model"),
        served=served,
    )


def describe_scoring(part: Part, scoring: Scoring, reread: str = "") -> None:
    """Add what was scored, and by whom. ``reread`` names the judge's texts, unless it had all."""
    themes = scoring.themes
    part.say(Section.SCORING, *_subjects(themes), *_hidden(scoring))
    if len(themes) > 1 and (defined := [theme for theme in themes if theme.definition]):
        rows = tuple((theme.name, theme.definition) for theme in defined)
        caption = "The definition of each score."
        part.show(
            Section.SCORING, Table(caption=caption, header=("Score", "Definition"), rows=rows)
        )
    if own := [f'"{theme.name}"' for theme in themes if theme.is_own]:
        part.ask("2a, 3d", f"Publish the file that defines {listed(own)}, and say who wrote it.")
    if scoring.quick:
        part.say(
            Section.LIMITATIONS,
            "The screening can miss revenge that is told in other words, and the texts that "
            "passed it score higher than the corpus as a whole would.",
        )
    if reread or scoring.quick or not scoring.served:
        _describe_readers(part, scoring)
    describe_judges(part, scoring, reread)


def _subjects(themes: Sequence[Theme]) -> Iterator[str]:
    subjects = [subject(theme.name) for theme in themes if not theme.is_own]
    if own := [f'"{theme.name}"' for theme in themes if theme.is_own]:
        kind = "a construct" if len(own) == 1 else "constructs"
        subjects.append(f"{kind} of our own, {listed(own)}")
    yield f"We scored each text for {listed(subjects)}, on a scale from 0 to 1."
    if len(themes) == 1 and themes[0].definition:
        yield f'The definition was: "{themes[0].definition.rstrip(".")}."'
    for theme in themes:
        score = "The score" if len(themes) == 1 else f'The score for "{theme.name}"'
        for bound, limit in ((theme.part_of, "exceed"), (theme.includes, "fall below")):
            if bound:
                yield f"{score} could not {limit} the score for {subject(bound)}."


def _hidden(scoring: Scoring) -> Iterator[str]:
    if scoring.drop_keyword:
        yield keyword_in_words(scoring.themes[0].reader)
    if scoring.quick:
        yield "A screening by words passed over the texts that gave little hint of revenge."


def keyword_in_words(reader: str | None) -> str:
    """Return what ``keyword=drop`` removed before this reader."""
    said = 'The words "revenge", "avenge" and "vengeance" and their forms were removed.'
    if is_multilingual(reader):
        return f"{said} So were their translations in {len(KEYWORD_STEMS)} languages."
    return said


def _describe_readers(part: Part, scoring: Scoring) -> None:
    taught = [theme for theme in scoring.themes if theme.reader not in ("", STATEMENTS)]
    compared = [theme for theme in scoring.themes if theme.reader == STATEMENTS]
    if taught:
        describe_taught_reader(part, taught[0].reader)
    if compared:
        which = listed(f'"{theme.name}"' for theme in compared)
        sources = {"our" if theme.is_own else "model-written" for theme in compared}
        part.say(
            Section.SCORING,
            f"{f'For {which}, the' if taught else 'The'} scores came from the software's "
            f"label-free scan with its reader {STATEMENTS}. This compares each passage of a text "
            f"with {' or '.join(sorted(sources))} statements and phrases by means of a sentence "
            "encoder [@encoder], and is fitted to no labels.",
            f"The encoder was {last_part(scoring.encoder)}." if scoring.encoder else "",
        )
        part.say(
            Section.LIMITATIONS,
            "Comparison with statements measures what a text is about, so a text that denies a "
            "theme can score as high as one that affirms it.",
        )
    shipped = [theme.name for theme in scoring.themes if not theme.is_own]
    if untested := [f'"{name}"' for name in shipped if name in _WITHOUT_EVIDENCE]:
        part.say(
            Section.LIMITATIONS,
            f"The software's developers have not tested {listed(untested)} against labels that "
            "people gave.",
        )
    if "injustice" in shipped:
        part.say(
            Section.LIMITATIONS,
            "In the developers' tests, \"injustice\" agreed only weakly with people's ratings.",
        )


def describe_taught_reader(part: Part, edition: str) -> None:
    """Add what a shipped reader is, what it learned from, and what follows from that."""
    part.say(
        Section.SCORING,
        f"Texts were cut into passages of a few sentences, and read with the reader {edition}, "
        f"which ships with the software. It is {_taught(edition)}. It was not trained further on "
        "our texts. Listed first names and terms of gender, religion and ethnicity were replaced "
        "with neutral words before it read a passage. A text's scores combine those of its "
        "passages.",
    )
    part.say(
        Section.LIMITATIONS,
        "The reader learned from model-labelled passages, and so inherits that language model's "
        "way of reading and its mistakes. Those passages tell mostly of everyday revenge, and it "
        "was not tested on threats of violence.",
    )
    if is_multilingual(edition):
        part.say(
            Section.LIMITATIONS,
            "All the real texts that the reader learned from were in English, and its accuracy "
            "differs between languages.",
        )
    part.ask(
        "6b",
        "If your texts include Reddit posts of 2013 or earlier, say whether any is among those "
        "that taught the reader.",
    )


def _taught(edition: str) -> str:
    """A table may name an edition of a later release."""
    base = READER_BASES.get(edition.rpartition("-")[0])
    encoder = f"the sentence encoder {last_part(base.name)}" if base else "a sentence encoder"
    return (
        f"{encoder} [@encoder], with low-rank changes [@lora] learned from Reddit passages and "
        "from texts written by a language model, all labelled by a language model and none by "
        "people"
    )


def describe_judges(part: Part, scoring: Scoring, reread: str = "") -> None:
    """Add each judge that reread the texts that ``reread`` names, or else all of them."""
    texts = reread or "each text"
    for judge in dict.fromkeys(theme.judge for theme in scoring.themes if theme.judge):
        names = [f'"{theme.name}"' for theme in scoring.themes if theme.judge == judge]
        only = f" for {listed(names)}" if len(names) < len(scoring.themes) else ""
        if scoring.served:
            _describe_served(part, scoring.served, texts)
        elif judge == "entailment":
            part.say(
                Section.SCORING,
                f"The entailment model {last_part(scoring.judge_model or JUDGE.name)} then reread "
                f"{texts}{only}. It tested hypotheses against the strongest passages, and its "
                "result was combined with the first reading.",
            )
        else:
            part.say(
                Section.SCORING,
                f"The reader {judge} then reread {texts}{only}, and gave 70% of the final "
                f"log-odds. It is {_taught(judge)}.",
            )
    if reread:
        part.say(
            Section.LIMITATIONS,
            "Only the highest texts were read twice, so not all scores were made in the same "
            "way, and what the first reading missed stayed missed.",
        )


def _describe_served(part: Part, judge: ServedJudge, texts: str) -> None:
    places = {True: ", on a remote server,", False: ", on a server on our own machine,", None: ""}
    if judge.weighted:
        scale = "The rating was weighted by token probabilities [@licht], and divided by 4."
    else:
        scale = "The server gave no token probabilities, so the rating itself was divided by 4."
    edition = f" (edition {judge.edition})" if judge.edition else ""
    rival = f", and the reader {judge.reader} got {judge.reader_right}" if judge.reader else ""
    part.say(
        Section.SCORING,
        f"The language model {last_part(judge.model)}{places[judge.remote]} gave the score of "
        f"{texts}. It rated the text from 0 to 4, at a temperature of 0, from the definition and "
        f"any examples (prompt fingerprint {judge.prompt}).",
        scale,
        "A text that did not fit the model's context was read in parts, and the highest counted.",
        f"Beforehand, the model {'passed' if judge.passed else 'failed'} an exam of {judge.texts} "
        f"model-written, model-labelled texts{edition}: it got {judge.right} right{rival}.",
    )
    part.say(
        Section.LIMITATIONS,
        "A language model's ratings can change with its version and its prompt, and it may have "
        "met public texts in its own training.",
        "This one failed its exam, and was used all the same." * (not judge.passed),
    )
    part.ask("2c, 5a", "Give the language model's exact version, its server, and the dates of use.")
    if judge.remote is not False:
        part.ask("2c", "If texts went to a remote server, say whose it was and on what terms.")
