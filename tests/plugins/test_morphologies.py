import pytest

from depfix import Features, Selection


def inflect(registry, language, form, wanted):
    """Return the forms with the wanted features, of the form's first reading that has any."""
    morphology, wanted = registry.morphology(language), Features(wanted)
    for reading in morphology.readings(form):
        free = registry.language(language).varying(reading.upos) | frozenset(wanted)
        cells = morphology.paradigm(form, reading, Selection.around(reading.feats, free))
        if found := [cell.form for cell in cells if wanted.items() <= cell.feats.items()]:
            return found
    return []


@pytest.mark.parametrize(
    ("language", "form", "wanted", "expected"),
    [
        ("cs", "matka", "Case=Dat|Number=Sing", "matce"),
        ("cs", "psa", "Case=Nom|Number=Sing", "pes"),
        ("cs", "dítě", "Case=Ins|Number=Plur", "dětmi"),
        ("cs", "český", "Animacy=Anim|Case=Nom|Number=Plur", "čeští"),
        ("cs", "nejnovější", "Case=Gen|Gender=Neut|Number=Sing", "nejnovějšího"),
        ("cs", "nepracuje", "Number=Plur|Person=3", "nepracují"),
        ("cs", "jsou", "Number=Sing|Person=3|Polarity=Neg", "není"),
        ("cs", "tento", "Case=Ins|Gender=Fem|Number=Sing", "touto"),
        ("cs", "krambulovatost", "Case=Ins|Number=Sing", "krambulovatostí"),
        ("bg", "град", "Article=Full", "градът"),
        ("bg", "голям", "Definite=Def|Number=Plur", "големите"),
        ("bg", "по-нов", "Definite=Ind|Gender=Fem", "по-нова"),
        ("bg", "този", "Gender=Neut", "това"),
        ("ru", "окно", "Case=Gen|Number=Plur", "окон"),
        ("ru", "темный", "Case=Nom|Gender=Fem", "темная"),
        ("ru", "тёмный", "Case=Nom|Gender=Fem", "тёмная"),
    ],
)
def test_generation(registry, language, form, wanted, expected):
    assert inflect(registry, language, form, wanted)[0] == expected


def test_all_readings_of_a_form(registry):
    readings = registry.morphology("cs").readings("Ženou")
    assert {(r.lemma, r.upos, r.guessed) for r in readings} == {
        ("žena", "NOUN", False),
        ("hnát", "VERB", False),
    }


def test_unknown_words_are_marked_as_guesses(registry):
    readings = registry.morphology("cs").readings("krambulovými")
    assert readings[0].lemma == "krambulový"
    assert all(reading.guessed for reading in readings)


def test_the_inflector_abstains(registry):
    assert registry.morphology("cs").readings("XQZ") == ()
    # The made-up word could be "trumpk" or "trumpek", which differ only where there is no ending.
    assert inflect(registry, "cs", "trumpkem", "Case=Dat|Number=Sing") == ["trumpku"]
    assert inflect(registry, "cs", "trumpkem", "Case=Nom|Number=Sing") == []
