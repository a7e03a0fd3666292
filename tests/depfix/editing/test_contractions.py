"""A token that holds several words is analysed as its words, edited, and written back."""

import pytest

from depfix import Example, Language, PostEditor, Registry, hookimpl, rule

CONTRACTIONS = {"im": ("in", "dem"), "ins": ("in", "das"), "zum": ("zu", "dem")}


def editor_that_replaces(old, new):
    @rule("swap", examples=[Example("a", "b"), Example("b")])
    def swap(segment):
        """Replaces one word."""
        for word in [word for word in segment.target if word.form.lower() == old]:
            with segment.change("it must be") as change:
                change.replace(word, new)

    class Plugin:
        @hookimpl
        def register_languages(self, register):
            register(Language("xx", "Toy", contractions=CONTRACTIONS))

        @hookimpl
        def register_rules(self, register):
            register("en-xx", swap)

    return PostEditor("en-xx", registry=Registry([Plugin()]))


@pytest.mark.parametrize(
    ("old", "new", "mt", "fixed"),
    [
        ("dem", "das", "Er geht im Haus.", "Er geht ins Haus."),
        ("dem", "der", "Er ist im Schule.", "Er ist in der Schule."),
        ("dem", "der", "Im Schule ist er.", "In der Schule ist er."),
        ("in", "zu", "Er geht <b>im</b> Haus.", "Er geht <b>zum</b> Haus."),
        ("haus", "Hof", "Er ist im Haus.", "Er ist im Hof."),
        ("dem", "der", "Es ist 9 IM.", "Es ist 9 IM."),
    ],
)
def test_a_contraction_follows_its_words(old, new, mt, fixed):
    assert editor_that_replaces(old, new).fix(mt).text == fixed


def test_right_text_of_a_language_that_lists_no_words_gets_no_warning(command, write):
    write("rules.toml", "version = 1")
    lines = (
        "Er war in Berlin, und so fährt er an die See, was in diesem Jahr nicht leicht ist.\n" * 9
    )
    done = command("fix", "-p", "en-xx", "--rules", "rules.toml", stdin=lines)
    assert (done.out, done.err) == (lines, "")
    english = "The report of the committee is not in the office, and it was never there.\n" * 9
    assert (
        "does not look like"
        in command("fix", "-p", "en-xx", "--rules", "rules.toml", stdin=english).err
    )
