import pytest

from revenge_ml.corpus.document import make_document

OTHER = {
    "es": "Ayer fui al mercado con mi hermana y no me quiso decir lo que había comprado.",
    "de": "Gestern war ich mit meiner Schwester in der Stadt, und sie hat mir nichts gesagt.",
    "fr": "Hier je suis allé au marché avec ma sœur, et elle ne m'a rien dit de la journée.",
    "nl": "Gisteren was ik met mijn zus in de stad en het is daar altijd erg druk op zaterdag.",
    "it": "Ieri sono andato al mercato con mia sorella e non mi ha detto niente per ore.",
    "da": "I går var jeg i byen med min søster for at købe ind, men hun sagde ikke noget.",
    "id": "Kemarin saya pergi ke pasar dengan kakak saya dan dia tidak mengatakan apa-apa.",
    "ru": "Вчера мы ходили на рынок, и она весь день ничего мне не говорила.",
    "zh": "昨天我和姐姐去了市场。她一整天都没有和我说话。",
}
ENGLISH = "She told me that they would not be there, and I went out with my brother. "


@pytest.mark.parametrize("language", OTHER)
def test_another_language_is_not_scored(language):
    assert make_document("a", f"{OTHER[language]} " * 10, 100).status == "not_english"


@pytest.mark.parametrize(
    "text",
    [
        "omg sooo bored 2day lol.. skool sux, cant wait 4 summer, gonna b sooo gud haha 😂😂😂",
        "Woke late. Missed bus. Angry boss, cold coffee, broken printer. Walked home through rain.",
        "HE TOOK THE MONEY AND I WILL NEVER FORGET WHAT HE SAID TO MY FACE",
        "ok thx bye",
        f"{OTHER['fr']} {OTHER['ru']} " * 3 + ENGLISH * 40,
    ],
    ids=["chat", "notes", "shouting", "tiny", "opens with a quotation"],
)
def test_informal_english_is_scored(text):
    assert make_document("a", text, 1).status == "ok"


def test_an_english_preface_does_not_hide_another_language():
    assert make_document("a", ENGLISH * 2 + f"{OTHER['de']} " * 80, 100).status == "not_english"
