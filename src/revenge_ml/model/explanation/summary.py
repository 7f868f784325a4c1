"""The few lines of an explanation that a reader is shown, and what they are called."""

from revenge_ml.model.explanation.parts import Explanation, Part

_MOST_NAMED, _MOST_THEMES = 8, 6
# Of all pushes. A term has less, since there are hundreds.
_LEAST_SHARE = {"theme": 0.025, "term": 0.015}
_TITLES = {
    "score": "own revenge",
    "intent": "intended revenge",
    "revenge": "revenge by anyone",
    "meaning": "subject of the passages",
    "story_arc": "a grievance, then getting even",
    "stage_wronged": "being wronged",
    "stage_offender": "naming an offender",
    "stage_humiliated": "being humiliated",
    "stage_resolves": "resolving to act",
    "stage_acts": "getting even",
    "stage_comeuppance": "the other's comeuppance",
    "stage_enjoys": "enjoying the outcome",
    "stage_despair": "despair",
    "stage_own_fault": "the writer's own fault",
    "stage_goodwill": "goodwill",
}


def title_of(name: str) -> str:
    """Return the heading of a score of ``scan`` or a part of a model. A user's own keeps its name.

    >>> title_of("score"), title_of("self_pity")
    ('own revenge', 'self_pity')
    """
    return _TITLES.get(name, name)


def what_mattered(explanation: Explanation) -> list[Part]:
    """Return the strongest themes, then the strongest terms, then the rest in up to three lines.

    Their pushes add up to those of all the parts.
    """
    parts = explanation.parts
    total = sum(abs(part.push) for part in parts)

    def strongest(kind: str, count: int) -> list[Part]:
        least = _LEAST_SHARE[kind] * total
        strong = [part for part in parts if part.kind == kind and abs(part.push) > least]
        strong.sort(key=lambda part: -abs(part.push))
        return sorted(strong[:count], key=lambda part: -part.push)

    has_terms = any(part.kind == "term" for part in parts)
    rows = strongest("theme", _MOST_THEMES if has_terms else _MOST_NAMED)
    rows += strongest("term", _MOST_NAMED - len(rows))
    rows += [part for part in parts if part.kind == "function words"]
    rest = [part for part in parts if part not in rows]
    if terms := [part.push for part in rest if part.kind != "theme"]:
        rows.append(Part("all other words", sum(terms), kind="rest"))
    themes = [part for part in rest if part.kind == "theme"]
    if len(themes) > 1:
        return [*rows, Part("everything else", sum(part.push for part in themes), kind="rest")]
    return sorted(rows + themes, key=lambda part: part.kind != "theme")
