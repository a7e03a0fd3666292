"""The rule that enforces a glossary."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from depfix.analysis.tokenize.tokenizer import split_by_rule
from depfix.core.words import Text, Word
from depfix.editing.engine.change import Change
from depfix.editing.engine.rule import Example, rule
from depfix.editing.engine.segment import Segment
from depfix.editing.glossary.glossary import Glossary, Occurrence, Term
from depfix.editing.shared_rules import counting
from depfix.editing.shared_rules.icu_branches import Message, edit_branches, plural_messages
from depfix.editing.shared_rules.plurals import slot_phrase
from depfix.editing.shared_rules.terms import placing
from depfix.editing.shared_rules.terms.counterparts import rendering_of
from depfix.editing.shared_rules.terms.present import missing_uses, renderings
from depfix.editing.shared_rules.terms.replacing import replace_rendering
from depfix.editing.shared_rules.terms.supplying import supply
from depfix.editing.shared_rules.terms.uses import (
    Use,
    is_common,
    is_own_term,
    kindred_expressions,
    read_expression,
    use_of,
)


def _example(mt: str, fixed: str | None, source: str) -> Example:
    rows = "\n".join(f"{form} {form} X _ 0 dep" for form in source.split())
    own = "\n".join(f"{form} {form} X _ 0 dep" for form in mt.split())
    glossary = {"K2": "K2"}
    return Example(
        mt, fixed, source, analysis=own, source_analysis=rows, links="0-0", glossary=glossary
    )


@rule(
    "glossary-term",
    stage="terms",
    needs=["source", "glossary"],
    confidence=0.95,
    examples=[_example("C2", "K2", "K2"), _example("K2", None, "K2")],
)
def glossary_term(segment: Segment) -> None:
    """A term of the glossary is put in, in the form that its place needs; its group agrees."""
    assert segment.source is not None
    own, problems = Glossary.of_usable(segment.directions.terms or {})
    segment.warnings += problems
    find = partial(own.find, others=segment.setting.glossary)
    uses = [use for found in find(segment.source) if (use := use_of(segment, found))]
    for message in plural_messages(segment.target):
        _place_in_message(segment, message, find)
    missing, taken = missing_uses(segment, uses)
    # Heads first, so that a modifier finds the noun that it is to follow.
    for use in sorted(missing, key=lambda use: -len(use.head.subtree())):
        if _is_part_of_copied_name(segment, use):
            continue
        if _may_be_common_word(segment, use):
            _warn(segment, use.term, "its capital may only be that of the sentence's start")
        else:
            _enforce(segment, use, taken)


def _enforce(segment: Segment, use: Use, taken: set[Word]) -> None:
    """Put in a term, or else a kindred word. The word that stands for it is added to `taken`."""
    failures = []
    for expression in (use.expression, *kindred_expressions(segment, use.expression)):
        with segment.change(use.reason) as change:
            taken.add(_place(segment, change, replace(use, expression=expression), taken))
        if not change.failure:
            return
        failures.append(change.failure)
    _warn(segment, use.term, failures[0])


def _place(segment: Segment, change: Change, use: Use, taken: set[Word]) -> Word:
    found = rendering_of(segment, use.words, use.head, use.kind, taken)
    if use.kind == "NOUN" and use.head.upos == "VERB" and not use.verbatim:
        is_noun = found and found.head.upos == "NOUN" and use.head in found.head.links
        if not is_noun or use.head.feats.get("Tense") == "Past":
            change.abandon("the translation has no noun for the action")
    return replace_rendering(segment, change, use, found) if found else supply(segment, change, use)


def _warn(segment: Segment, term: Term, cause: str) -> None:
    warning = f"the term “{term.source}” → “{term.target}” was not placed: {cause}"
    if warning not in segment.warnings:
        segment.warnings.append(warning)


def _is_part_of_copied_name(segment: Segment, use: Use) -> bool:
    """Tell "Bank" in a "Bank of America" that the MT system rightly left as it was."""
    head = use.head
    in_name = head.upos == "PROPN" and head.form[0].isupper() and use.term.source[0].islower()
    copies = [link for link in head.links if link.form == head.form] if in_name else []
    if not copies or not is_own_term(segment, use.term):
        return bool(copies)
    # A term of this very line is meant, unless the name goes on beyond it.
    others = {
        word.form for word in segment.source or () if word not in use.words and word.form.istitle()
    }
    beside = (side(copies[0]) for side in (segment.target.before, segment.target.after))
    return any(word and word.form in others for word in beside)


def _may_be_common_word(segment: Segment, use: Use) -> bool:
    """Tell the "Teams" of "Teams from five countries competed" from the product."""
    word, source = use.head, segment.source
    assert source is not None
    is_capitalised = use.term.source[1:].islower() and use.term.source[0].isupper()
    opens = len(use.words) == 1 and source.opens_sentence(word) and len(source) > 1
    return use.verbatim and is_capitalised and opens and word.upos != "PROPN"


def _place_in_message(
    segment: Segment, message: Message, find: Callable[[Text], Iterable[Occurrence]]
) -> None:
    """Put a term in each branch of an ICU plural message, if it is the noun that is counted."""
    sources = (
        m.branches for m in plural_messages(segment.source) if m.variable == message.variable
    )
    branches = next(sources, {})
    if not {"one", "other"} <= branches.keys():
        return
    one, other = (split_by_rule(branches[key][2]) for key in ("one", "other"))
    # The branches are not parsed, but the counted noun is the one word that has a plural there.
    plurals = {word.form for word in other} - {word.form for word in one}
    for (word, *more), (term, *_) in find(one):
        if more or term.verbatim or not any(form.startswith(word.form[:-1]) for form in plurals):
            continue
        if not edit_branches(segment, message, partial(_place_in_branch, segment, term)):
            _warn(segment, term, "words outside the plural message would have to follow it")


def _place_in_branch(whole: Segment, term: Term, branch: Segment) -> None:
    target = term.target.lower() if is_common(branch, term.target) else term.target
    new = read_expression(branch, target, "NOUN")
    use = Use(term, [], new.head, new)
    if any(renderings(branch, use)):
        return
    with branch.change(use.reason) as change:
        phrase = slot_phrase(branch)
        old = phrase and counting.explain(branch, phrase, branch.directions.counts or (), None)
        if not phrase or not old or new.head.reading is None:
            change.abandon("a branch of the plural message has no counted noun of a sure form")
        placing.put_counted(branch, change, [phrase.noun], phrase, old, new, None)
    if change.failure:
        _warn(whole, term, change.failure)
