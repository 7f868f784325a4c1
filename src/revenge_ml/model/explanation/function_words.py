"""The words that hold a sentence together. A model may count them, but they tell a reader nothing.

The stop lists of scikit-learn and spaCy will not do: they hold "alone", "nobody" and "get back".
"""

import re

_LISTED = """
    a an the this that these those some any each every either neither another other such all both
    much many more most few several
    i me my mine myself we us our ours ourselves you your yours yourself yourselves he him his
    himself she her hers herself it its itself they them their theirs themselves
    who whom whose which what when where why how there here something anything someone anyone
    am is are was were be been being have has had having do does did doing
    will would shall should can cannot could may might must
    about above across after against along among around as at before behind below between by down
    during for from in into of off on onto out over since through to toward towards under until up
    upon with within without
    and or but nor so yet if then than because while although though whether unless
    not no just very too also only now still again instead however
"""
# What is left of a contraction that was cut at its apostrophe, or typed without one.
_OF_CONTRACTIONS = """
    s t d m n ll re ve ain aren couldn didn doesn don hadn hasn haven isn shouldn wasn weren wouldn
    im ive cant didnt doesnt dont isnt wasnt wont thats
"""
_FUNCTION_WORDS = frozenset((_LISTED + _OF_CONTRACTIONS).split())


def only_function_words(phrase: str) -> bool:
    """Return whether a word or phrase is made of English function words and nothing else.

    >>> [only_function_words(phrase) for phrase in ("they had to", "I won't", "I won", "all alone")]
    [True, True, False, False]
    """
    words = re.findall(r"\w+", phrase.lower().replace("won't", "will not"))
    return _FUNCTION_WORDS.issuperset(words)
