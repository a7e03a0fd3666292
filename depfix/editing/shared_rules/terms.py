"""The rule that enforces a glossary."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from depfix.analysis.tokenize.tokenizer import split_by_rule
from depfix.core.features import NO_FEATURES, Features, Reading, family
from depfix.core.interfaces import Morphology
from depfix.core.language import Language
from depfix.core.words import Text, Word
from depfix.editing.engine.change import Change
from depfix.editing.engine.rule import Example, rule
from depfix.editing.engine.segment import Segment
from depfix.editing.glossary.expressions import Expression
from depfix.editing.glossary.glossary import Glossary, Occurrence, Term
from depfix.editing.shared_rules import counting, needs, placing
from depfix.editing.shared_rules.counterparts import Rendering, rendering_of
from depfix.editing.shared_rules.icu_branches import Message, edit_branches, plural_messages
from depfix.editing.shared_rules.plurals import slot_phrase
from depfix.editing.shared_rules.present import is_derived, occurrences_of

_SHORTEST_LOAN = 5


@lru_cache(maxsize=4096)
def _expression(
    written: str,
    kind: str,
    language: Language,
    morphology: Morphology | None,
    animate: bool = False,
) -> Expression:
    return Expression.read(written, kind, language, morphology, animate)


@dataclass
class _Use:
    """One place where the source has a term."""

    term: Term
    words: list[Word]
    head: Word
    expression: Expression
    verbatim: bool

    @property
    def links(self) -> set[Word]:
        return {link for word in self.words for link in word.links}


def _use(segment: Segment, occurrence: Occurrence) -> _Use | None:
    """Pick the term that is meant, by capitals and part of speech."""
    words, setting = occurrence.words, segment.setting
    tops = [word for word in words if word.head not in words]
    head = next((word for word in reversed(tops) if needs.is_nominal(word)), tops[0])
    kind = "NOUN" if needs.is_nominal(head) or len(tops) > 1 else family(head.upos)
    first = words[0].form

    def rank(term: Term) -> tuple[bool, bool, bool]:
        other_initial = term.source[0] != first[0]
        return other_initial, term.source.isupper() != first.isupper(), not term.upos

    for term in sorted(occurrence.terms, key=rank):
        target = term.target
        # "Panel" is Czech for "panel", and declines like any other word.
        borrowed = target.islower() and (_is_common(target, segment) or _is_loan(target, segment))
        verbatim = term.verbatim or (term.source == target and not borrowed)
        if term.source[0].isupper() and first[0].islower():
            # A spreadsheet capitalises every cell. "Apple" and "IT" have their capitals by right.
            if verbatim or term.source.isupper() or not _is_common(target, segment):
                continue
            target = target[0].lower() + target[1:]
        elif term.source.isupper() and len(term.source) > 1 and not first.isupper():
            continue
        animate = any(_is_being(link) for link in head.links)
        expression = _expression(target, kind, setting.language, setting.morphology, animate)
        own_kind = family(term.upos or expression.head.upos)
        # The tagger errs on labels, such as "Deploy model". The translation may show the term's
        # part of speech, but a noun also renders many a verb, so that takes a term of this line.
        is_shown = any(family(link.upos) == own_kind for link in head.links) and (
            term.source in (segment.directions.terms or ()) or own_kind == "VERB"
        )
        if own_kind != kind and is_shown and head.form.lower() == head.lemma.lower():
            expression = _expression(target, own_kind, setting.language, setting.morphology)
            return _Use(term, words, head, expression, verbatim)
        # English nouns and participles describe other nouns as adjectives do.
        describes = head.relation == "compound" or head.feats.get("VerbForm") == "Part"
        if own_kind == kind or (own_kind == "ADJ" and describes) or (verbatim and not term.upos):
            return _Use(term, words, head, expression, verbatim)
    return None


def _is_common(target: str, segment: Segment) -> bool:
    morphology, first = segment.setting.morphology, target.split()[0]
    readings = morphology.readings(first) if morphology and not first.isupper() else ()
    return any(reading.lemma.islower() and not reading.guessed for reading in readings)


def _is_loan(target: str, segment: Segment) -> bool:
    """Tell a word such as "webhook", which declines, from a command such as "npm"."""
    has_model = segment.setting.language.grammar.model_noun(target, animate=False) is not None
    return has_model and target.isalpha() and len(target) >= _SHORTEST_LOAN


def _is_being(word: Word) -> bool:
    """Tell a word for a person or an animal. A guess at a new word's reading is no evidence."""
    return word.is_known and word.upos == "NOUN" and word.feats.get("Animacy") == "Anim"


def _missing(segment: Segment, uses: Sequence[_Use]) -> tuple[list[_Use], set[Word]]:
    """Return the uses whose term is not in the translation, and the words of those that are."""
    taken: set[Word] = set()
    found = {id(use): list(_standing(segment, use)) for use in uses}
    missing = list(uses)
    # A term serves first the use that is linked to it. Any other use may take the rest.
    for linked_only in (True, False):
        for use in list(missing):
            for words in found[id(use)]:
                if taken.isdisjoint(words) and not (linked_only and use.links.isdisjoint(words)):
                    taken.update(words)
                    missing.remove(use)
                    break
    # Two uses may share one word, as in "red cars and blue cars".
    shared = [
        u for u in missing if any(u.links and u.links <= set(words) for words in found[id(u)])
    ]
    return [use for use in missing if use not in shared], taken


def _standing(segment: Segment, use: _Use) -> Iterator[list[Word]]:
    setting = segment.setting
    yield from occurrences_of(use.expression, segment.target, use.verbatim)
    if family(use.expression.head.upos) == "NOUN":
        yield from ([word] for word in use.links if is_derived(word, use.expression))
    kindred = {other.head.lemma for other in _kindred(use.expression)}
    for word in use.links if family(use.expression.head.upos) == "VERB" else ():
        voiced = (
            setting.language.grammar.in_voice_of(word, use.head, lemma)
            for lemma in (*kindred, use.expression.head.lemma)
        )
        if not kindred.union(voiced).isdisjoint(reading.lemma for reading in word.readings):
            yield [word]
    for other in use.term.admitted:
        expression = _expression(
            other, use.expression.head.upos, setting.language, setting.morphology
        )
        yield from occurrences_of(expression, segment.target, verbatim=False)


def _kindred(verb: Expression) -> list[Expression]:
    """Return a verb's other aspect and its noun, which render the same term."""
    language, morphology, lemma = verb.language, verb.morphology, verb.head.lemma
    if family(verb.head.upos) != "VERB" or len(verb.treelet.words) > 1 or morphology is None:
        return []
    found = (
        _expression(guess, "VERB", language, morphology)
        for guess in dict.fromkeys(language.grammar.kindred_words(lemma))
    )
    lasts = language.is_imperfective or (lambda *_: False)
    return [
        other
        for other in found
        if other.head.is_known and other.head.lemma == other.head.form
        if other.head.upos == "NOUN"
        or lasts(other.head.lemma, morphology) != lasts(lemma, morphology)
    ]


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
    glossary, source = segment.setting.glossary, segment.source
    own, problems = Glossary.of_usable(segment.directions.terms or {})
    segment.warnings += problems
    assert source is not None
    found = (_use(segment, occurrence) for occurrence in own.find(source, glossary))
    uses = [use for use in found if use and not any(word.opaque for word in use.words)]
    for message in plural_messages(segment.target):
        _place_in_message(segment, message, lambda text: own.find(text, glossary))
    missing, taken = _missing(segment, uses)
    # Heads first, so that a modifier finds the noun that it is to follow.
    for use in sorted(missing, key=lambda use: -len(use.head.subtree())):
        term = use.term
        wish = "stays as it is" if use.verbatim else f"is “{term.target}”"
        if _is_part_of_copied_name(segment, use):
            continue
        failures = []
        for expression in (use.expression, *_kindred(use.expression)):
            with segment.change(f"the glossary says that “{term.source}” {wish}") as change:
                if _may_be_common_word(segment, use):
                    change.abandon("its capital may only be that of the sentence's start")
                taken.add(_place(segment, change, replace(use, expression=expression), taken))
            if not change.failure:
                break
            failures.append(change.failure)
        else:
            _warn(segment, term, failures[0])


def _warn(segment: Segment, term: Term, cause: str) -> None:
    warning = f"the term “{term.source}” → “{term.target}” was not placed: {cause}"
    if warning not in segment.warnings:
        segment.warnings.append(warning)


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
    setting = branch.setting
    target = term.target.lower() if _is_common(term.target, branch) else term.target
    new = _expression(target, "NOUN", setting.language, setting.morphology)
    use = _Use(term, [], new.head, new, verbatim=False)
    if any(_standing(branch, use)):
        return
    with branch.change(f"the glossary says that “{term.source}” is “{term.target}”") as change:
        phrase = slot_phrase(branch)
        old = phrase and counting.explain(branch, phrase, branch.directions.counts or (), None)
        if not phrase or not old or new.head.reading is None:
            change.abandon("a branch of the plural message has no counted noun of a sure form")
        placing.put_counted(branch, change, [phrase.noun], phrase, old, new, None)
    if change.failure:
        _warn(whole, term, change.failure)


def _is_part_of_copied_name(segment: Segment, use: _Use) -> bool:
    """Tell "Bank" in a "Bank of America" that the MT system rightly left as it was."""
    head = use.head
    in_name = head.upos == "PROPN" and head.form[0].isupper() and use.term.source[0].islower()
    copies = [link for link in head.links if link.form == head.form] if in_name else []
    if not copies or use.term.source not in (segment.directions.terms or ()):
        return bool(copies)
    # A term of this very line is meant, unless the name goes on beyond it.
    others = {
        word.form for word in segment.source or () if word not in use.words and word.form.istitle()
    }
    beside = (side(copies[0]) for side in (segment.target.before, segment.target.after))
    return any(word and word.form in others for word in beside)


def _may_be_common_word(segment: Segment, use: _Use) -> bool:
    """Tell the "Teams" of "Teams from five countries competed" from the product."""
    word, source = use.head, segment.source
    assert source is not None
    is_capitalised = use.term.source[1:].islower() and use.term.source[0].isupper()
    opens = len(use.words) == 1 and source.opens_sentence(word) and len(source) > 1
    return use.verbatim and is_capitalised and opens and word.upos != "PROPN"


def _place(segment: Segment, change: Change, use: _Use, taken: set[Word]) -> Word:
    kind = "NOUN" if use.verbatim else family(use.expression.head.upos)
    found = rendering_of(segment, use.words, use.head, kind, taken)
    is_action = kind == "NOUN" and use.head.upos == "VERB" and not use.verbatim
    is_noun = found and found.head.upos == "NOUN" and use.head in found.head.links
    if is_action and (not is_noun or use.head.feats.get("Tense") == "Past"):
        change.abandon("the translation has no noun for the action")
    if found is None:
        return _supply(segment, change, use)
    words, old = found
    if kind == "VERB":
        use = _in_voice_of(segment, use, old)
    if any(word.opaque for word in words):
        change.abandon("its translation is markup")
    is_participle = (
        kind == "VERB" and segment.setting.language.grammar.verb_features(old) is not None
    )
    is_participle |= kind == "ADJ" and "Case" in old.feats and family(old.upos) == "VERB"
    if family(old.upos) == kind or old.upos == "X" or use.verbatim or is_participle:
        if kind == "NOUN" and not use.verbatim and _place_counted(segment, change, use, found):
            return old
        if kind == "NOUN":
            wanted = needs.of_noun(segment, old, use.head)
        else:
            wanted = needs.of_other(segment, change, old, use.head, use.expression)
            if len(use.expression.treelet.words) > 1 and not _has_only_adverbs(use.expression):
                return _replace_head_only(segment, change, use, old, wanted)
        placing.put_in_place(segment, change, words, old, _spelt(change, use, wanted), use.head)
        return old
    modifies = use.head.relation in ("compound", "nmod") and old.relation == "amod"
    if kind == "NOUN" and modifies and old.head and needs.is_nominal(old.head):
        return _adjective_to_noun(segment, change, use, found)
    if kind == "ADJ" and old.upos == "NOUN" and old.relation == "nmod" and not old.children:
        return _noun_to_adjective(segment, change, use, old)
    if kind == "NOUN" and old.relation in ("nsubj", "obj", "obl", "nmod") and "Case" in old.feats:
        wanted = dict(old.feats.only(("Case", "Number")))
        placing.put_in_place(segment, change, words, old, _spelt(change, use, wanted), use.head)
        return old
    return change.abandon(f"the translation “{old.form}” is another part of speech")


def _in_voice_of(segment: Segment, use: _Use, old: Word) -> _Use:
    language, term = segment.setting.language, use.expression
    lemma = language.grammar.in_voice_of(old, use.head, term.head.form)
    written = term.treelet.spell(lemma if w is term.head else w.form for w in term.treelet.words)
    voiced = _expression(written, "VERB", language, segment.setting.morphology)
    return replace(use, expression=voiced) if voiced.head.is_known else use


def _has_only_adverbs(expression: Expression) -> bool:
    """Tell an expression such as "jointly use", whose words stay together wherever it stands."""
    *earlier, last = expression.treelet.words
    return last is expression.head and all(
        any(reading.upos == "ADV" for reading in word.readings) for word in earlier
    )


def _place_counted(segment: Segment, change: Change, use: _Use, found: Rendering) -> bool:
    """Place a term that a number counts. Return False if the old word is not counted."""
    phrase = next((p for p in counting.phrases_of(segment) if p.noun is found.head), None)
    if phrase is None or use.expression.head.reading is None:
        return False
    one, *several = segment.setting.language.grammar.sample_counts
    is_plural = needs.number_of(use.head) == "Plur"
    numbers: Sequence[int] = several if is_plural else [one]
    if phrase.is_open and segment.directions.counts:
        numbers = [*segment.directions.counts, one, *several]
    elif not phrase.is_open and not is_plural:
        return False  # "Chapter 2 of the book", or "one book", agree like any other phrase.
    elif phrase.number is not None:
        numbers = [phrase.number, *several]
    explained = (counting.explain(segment, phrase, [n], use.head) for n in numbers)
    old = next(filter(None, explained), None)
    if old:
        placing.put_counted(segment, change, found.words, phrase, old, use.expression, use.head)
    return old is not None


def _spelt(change: Change, use: _Use, wanted: dict[str, str]) -> tuple[str, Reading]:
    if use.verbatim:
        return use.term.target, Reading(use.term.target, "PROPN", NO_FEATURES)
    return placing.spelt(change, use.expression, wanted)


def _replace_head_only(
    segment: Segment, change: Change, use: _Use, old: Word, wanted: dict[str, str]
) -> Word:
    """A verb's other words, such as a reflexive, have places of their own: they must be there."""
    expression = use.expression
    others = {word.form.lower() for word in expression.treelet.words if word is not expression.head}
    if not others <= {word.form.lower() for word in old.children}:
        change.abandon("its other words have no clear place")
    setting = segment.setting
    alone = _expression(
        expression.head.form, expression.head.upos, setting.language, setting.morphology
    )
    new = placing.spelt(change, alone, wanted)
    placing.put_in_place(segment, change, [old], old, new, use.head)
    return old


def _as_attribute(segment: Segment, change: Change, use: _Use) -> tuple[str, Reading]:
    case = segment.setting.language.cases.get("nmod")
    if case is None:
        change.abandon("it modifies a noun, and the language declares no case for that")
    number = needs.number_of(use.head)
    return _spelt(change, use, {"Case": case, "Number": number})


def _adjective_to_noun(segment: Segment, change: Change, use: _Use, found: Rendering) -> Word:
    """Turn "battery-ADJ level" into "level of battery"."""
    noun = found.head.head
    assert noun is not None
    says_more = any(link not in use.words and link.upos != "ADP" for link in found.head.links)
    if says_more or any(child not in found.words for child in found.head.children):
        change.abandon(f"the translation “{found.head.form}” is an adjective that says more")
    new = _as_attribute(segment, change, use)
    for word in found.words:
        change.delete(word)
    return placing.put_after(segment, change, placing.phrase_end(noun), noun, "nmod", new)


def _noun_to_adjective(segment: Segment, change: Change, use: _Use, old: Word) -> Word:
    """Turn "table of source" into "source-ADJ table"."""
    noun = old.head
    if noun is None or noun.index + 1 != old.index or use.head.head not in noun.links:
        change.abandon(f"the translation “{old.form}” is another part of speech")
    shared = noun.feats.only(sorted(segment.setting.language.varying("ADJ")))
    if not segment.setting.language.on_first_word.isdisjoint(shared):
        change.abandon(f"it would have to take over the article of “{noun.form}”")
    form, reading = _spelt(change, use, dict(shared))
    change.delete(old)
    adjective = change.insert(form, noun, noun, "amod", reading.upos)
    segment.retag(adjective, reading)
    return adjective


def _supply(segment: Segment, change: Change, use: _Use) -> Word:
    """Put in a noun that was left out, where what remains of its phrase shows its place."""
    source = use.head
    if family(use.expression.head.upos) != "NOUN" and not use.verbatim:
        change.abandon("nothing in the translation corresponds to it")
    number = Features({"Number": needs.number_of(source)})
    outside = (c for word in use.words for c in word.dependents("amod", "det", "case", "nmod:poss"))
    remains = (child.counterpart for child in outside if child not in use.words)
    orphans = [word for word in remains if word and _lacks_its_noun(word)]
    if orphans:
        last = max(orphans, key=lambda word: word.index)
        cases = (last.feats.get("Case"), segment.setting.language.cases.get(source.relation))
        fitting = [feats for feats in segment.forms.present_features(last) if feats.agrees(number)]
        feats = max(fitting, key=lambda f: f.get("Case") in cases, default=last.feats)
        wanted = dict(feats.only(("Case", "Number")))
        form, reading = _spelt(change, use, {**number, **wanted})
        bare = form, reading._replace(feats=NO_FEATURES)
        noun = placing.put_after(segment, change, last, last, last.deprel, bare)
        segment.reattach(noun, last.head, last.deprel)
        for word in orphans:
            segment.reattach(word, noun, "case" if word.upos == "ADP" else "amod")
        change.exchange(noun, noun.form, reading, afresh=True)
        return noun
    governor = source.head.counterpart if source.head else None
    if governor is None or governor not in segment.target.words:
        change.abandon("nothing in the translation corresponds to it")
    marks = [mark for mark in source.dependents("case") if mark.links]
    if source.relation in ("compound", "nmod") and needs.is_nominal(governor) and not marks:
        if family(governor.upos) == "NOUN" and not governor.dependents("nmod"):
            new = _as_attribute(segment, change, use)
            return placing.put_after(
                segment, change, placing.phrase_end(governor), governor, "nmod", new
            )
    elif source.relation == "obj" and governor.upos == "VERB" and _lacks_an_object(governor):
        case = segment.setting.language.cases.get("obj")
        new = _spelt(change, use, {**number, "Case": case} if case else dict(number))
        return placing.put_after(segment, change, governor, governor, "obj", new)
    return change.abandon("nothing in the translation corresponds to it")


def _lacks_its_noun(word: Word) -> bool:
    if word.upos == "ADP":
        return word.head is None or word.head.index < word.index or word.head.upos == "VERB"
    stands_alone = word.relation in ("nsubj", "obj", "obl", "nmod", "root", "dep")
    return word.upos in ("ADJ", "DET") and stands_alone and not word.dependents("cop", "aux")


def _lacks_an_object(verb: Word) -> bool:
    """A verb that says it all in one word, as "to shower" does, is linked to nothing after it."""
    later = [child for child in verb.children if child.index > verb.index and child.upos != "PUNCT"]
    return not later and not verb.dependents("obj", "expl", "obl:arg")
