"""What an English source tells of the people in it, whatever the target language."""

import pytest

from depfix_en.people import Role, addressee_gender, several_addressed, subject_role

SEVERAL = """
Do you guys know?
Do you all know?
Do you two know?
Do both of you know?
Do y'all know?
Do you and Tom know?
Children, do you know?
Do you know, everyone?
Hello everyone! Do you know?
Ladies and gentlemen, do you know?
Dear customers, do you know?
Do you know each other?
Do you know yourselves?
You are doctors, do you know?
You are both right.
You're all invited.
You will each get a book.
I love you both.
Passengers, please fasten your belts.
Tom and Mary, come here.
"""
ONE = """
Do you know the children?
Do you know all the guys?
Everyone knows, do you?
Do you know that they love each other?
Do you know the teachers, students, and parents?
Do you know? It gives you two days.
I gave you two.
You are all set.
You are all I have.
You are both smart and kind.
You have all the time.
I'll tell you all about it.
Cheers, you are kind.
Dear James, you are late.
Dear Mr Peters, you are late.
You and I are friends.
"""


@pytest.fixture(scope="module")
def read(editor):
    return lambda line: editor.pipeline.read_sources([line])[0]


@pytest.mark.parametrize(
    ("lines", "wanted"), [(SEVERAL, True), (ONE, False)], ids=["several", "one"]
)
def test_how_many_are_addressed(read, lines, wanted):
    assert [
        line for line in lines.strip().splitlines() if several_addressed(read(line)) != wanted
    ] == []


@pytest.mark.parametrize(
    ("line", "form", "role"),
    [
        ("I came and sat down.", "sat", Role.SPEAKER),
        ("I told him to go.", "go", Role.OTHER),
        ("I told you to go.", "go", Role.ADDRESSEE),
        ("Open the door.", "Open", Role.ADDRESSEE),
        ("Let's open the door.", "Let", Role.OTHER),
        ("Thanks for calling.", "calling", Role.ADDRESSEE),
        ("Forgot your password?", "Forgot", Role.ADDRESSEE),
    ],
)
def test_whose_verb_it_is(read, line, form, role):
    assert subject_role(next(word for word in read(line) if word.form == form)) is role


@pytest.mark.parametrize(
    ("line", "gender"),
    [
        ("Thank you, madam.", "female"),
        ("Sir, are you ready?", "male"),
        ("Did you see my mother?", None),
    ],
)
def test_a_title_gives_the_addressee_a_gender(read, line, gender):
    assert addressee_gender(read(line)) == gender
