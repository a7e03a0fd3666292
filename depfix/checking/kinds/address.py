"""A form of address, or a person's gender, that changes or goes against the source."""

import re
from collections.abc import Iterator, Sequence

from depfix.checking.check import Fault, check
from depfix.checking.comparison import Comparison, span_of
from depfix.checking.kinds.edits import edit_faults
from depfix.checking.passages import sentences
from depfix.checking.wording import Shown, is_in
from depfix.core.findings import Usage
from depfix.core.words import Word

_LABEL = re.compile(r"\W*(\w+)\s?:")
_GENDERS = {"Fem": "female", "Masc": "male"}
_LONGEST_MESSAGE = 3
"""In sentences. A longer segment may be a story, in which people address each other by turns."""


def _mixed(pair: Comparison, topic: str, **shown: Sequence[Word]) -> Iterator[Fault]:
    """Point at the rarer of two choices, or at the later one in a tie."""
    parts = sentences(pair.target)
    for words in [pair.target.words] if len(parts) <= _LONGEST_MESSAGE else parts:
        here = {name: [word for word in found if word in words] for name, found in shown.items()}
        if all(here.values()):
            usual, odd = sorted(here, key=lambda name: (-len(here[name]), here[name][0].index))
            message = f"the {topic} is {odd} here, but {usual} in “{here[usual][0].form}”"
            yield Fault(message, span_of(here[odd][:1]))


def _against_label(pair: Comparison, shown: Shown) -> Iterator[Fault]:
    """Compare the speaker's gender with a label such as "Woman:" before the line."""
    for text, wording in (pair.source, pair.source_wording), (pair.target, pair.wording):
        label = _LABEL.match(text.line)
        for gender, words in ("female", shown.male), ("male", shown.female):
            if label and words and is_in(wording.speakers.get(gender, ""), label[1]):
                message = f"the speaker “{label[1]}” is {gender}, but this form is not"
                yield Fault(message, span_of(words[:1]))
                return


def _against_pronouns(pair: Comparison) -> Iterator[Fault]:
    """Find a predicate with no subject of its own, and not of the gender of its "he" or "she"."""
    for pronoun in pair.source:
        gender = pronoun.feats.get("Gender", "")
        if pronoun.upos != "PRON" or pronoun.relation != "nsubj" or gender not in _GENDERS:
            continue
        word = pronoun.head and pronoun.head.counterpart
        if word is None or word.upos not in ("ADJ", "VERB") or word.dependents("nsubj", "csubj"):
            continue
        # A verb with an object for the pronoun, or one that shares a subject, has another subject.
        is_rendered = any(link.upos in ("PRON", "DET", "NOUN", "PROPN") for link in pronoun.links)
        if is_rendered or word.relation in ("conj", "acl", "amod", "xcomp") or not word.is_known:
            continue
        genders = {r.feats.get("Gender", gender) for r in word.readings if r.lemma == word.lemma}
        if word.feats.get("Number") != "Sing" or any(gender in g for g in genders):
            continue
        # The neuter is impersonal, and serves any person.
        if word.feats.get("Gender", "").split(",")[0] in _GENDERS and "Neut" not in genders:
            message = f"the source has “{pronoun.form}”, but this form is not {_GENDERS[gender]}"
            yield Fault(message, span_of([word]), span_of([pronoun]))


@check("address", needs=["analysis"], rules=["formality", "speaker-gender", "addressee-gender"])
def address(pair: Comparison) -> Iterator[Fault | Usage]:
    """Formal and informal address are mixed in a segment or a file, or a person's gender is
    wrong. With `--formality`, `--speaker` or `--addressee`, whatever departs from it."""
    yield from edit_faults(pair)
    yield from (Fault(remark.text) for remark in pair.remarks)
    if pair.wording.people_shown is None:
        return
    shown, asked = pair.wording.people_shown(pair.segment), pair.segment.directions
    if asked.formality is None:
        yield from _mixed(pair, "address", formal=shown.formal, informal=shown.informal)
        if bool(shown.formal) != bool(shown.informal):
            word, choice = (
                (*shown.formal, *shown.informal)[0],
                "formal" if shown.formal else "informal",
            )
            yield Usage("address", "address", choice, span_of([word]), word.form)
    if asked.speaker is None:
        labelled = list(_against_label(pair, shown))
        yield from labelled or _mixed(pair, "speaker", female=shown.female, male=shown.male)
    yield from _against_pronouns(pair)
