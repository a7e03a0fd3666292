"""Give learned rules their examples: short phrases of the treebank, each with its analysis."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from depfix.analysis.parse.adopt import adopt_nearest
from depfix.core.features import Cell, Selection, family
from depfix.core.spelling import copy_case
from depfix.core.tables import Table
from depfix.core.words import Text, Word
from depfix.editing.engine.declarative import rule_from_table
from depfix.editing.engine.example_files import read_example
from depfix.editing.engine.rule import Rule
from depfix.editing.engine.short_analyses import write_short
from depfix.editor import PostEditor
from depfix.testing import RuleCase, check_rule, unneeded_guards
from depfix.train.new_pair.grammar import LearnedRule, Sighting

_TRIES = 150
# A rule cannot be built without a wrong and a right example, so it gets these until it has its own.
_STAND_INS = [{"mt": "a", "fixed": "b"}, {"mt": "b"}]
_PHRASE_RELATIONS = ("case", "det", "amod", "nummod", "aux", "cop", "expl", "nsubj")

Example = dict[str, Any]


def as_rule(learned: LearnedRule) -> Rule:
    table = learned.table | {"examples": learned.examples or _STAND_INS}
    return rule_from_table(Table(table, f"learned rules: rule '{learned.id}'"))


def with_examples(rules: Sequence[LearnedRule], editor: PostEditor) -> list[LearnedRule]:
    """`editor` has all these rules. One that mends no phrase of the treebank is dropped."""
    kept = []
    for learned in rules:
        rule = next(rule for rule in editor.rules if rule.id == learned.id)
        finder = _ExampleFinder(editor, learned, rule)
        if examples := finder.wrong_and_right():
            learned.examples = examples
            for guard in list(learned.exceptions):
                if example := finder.for_guard(guard):
                    learned.examples.append(example)
            kept.append(learned)
    return kept


def _phrase(sighting: Sighting, with_all_children: bool) -> list[Word]:
    """Take the words of the pattern, and what it needs to read as a phrase."""
    words = [sighting.changed, *sighting.others]
    named = len(words)
    for number, word in enumerate(words):
        takes_all = with_all_children and number < named
        children = word.children if takes_all else word.dependents(*_PHRASE_RELATIONS)
        words += [child for child in children if child not in words and child.upos != "PUNCT"]
    return sorted(set(words), key=lambda word: word.index)


def _sentence(word: Word) -> list[Word]:
    while word.head:
        word = word.head
    return word.subtree()


class _ExampleFinder:
    def __init__(self, editor: PostEditor, learned: LearnedRule, rule: Rule) -> None:
        self._editor, self._learned, self._rule = editor, learned, rule
        self._is_choice = "likeliest" in learned.table["condition"]
        assert editor.setting.morphology is not None
        self._morphology, self._language = editor.setting.morphology, editor.setting.language

    def _passes(self, example: Example) -> bool:
        return not check_rule(self._editor, self._rule, [read_example(Table(example, "example"))])

    def _texts(
        self, sightings: Sequence[Sighting], with_all_children: bool = False
    ) -> Iterator[tuple[Text, Word]]:
        """Give phrases with the word to change, the unbroken and short ones first."""

        def awkwardness(words: list[Word]) -> tuple[bool, bool, int]:
            is_broken = words[-1].index - words[0].index >= len(words)
            is_plain = all(word.form.isalpha() for word in words[: -1 if self._is_choice else None])
            return is_broken, not is_plain, abs(len(words) - 3)

        # The selector has no say in a fragment, so a rule that follows it needs a whole sentence.
        phrases = (
            (_sentence(s.changed) if self._is_choice else _phrase(s, with_all_children), s.changed)
            for s in sightings[: 20 * _TRIES]
        )
        for words, changed in islice(sorted(phrases, key=lambda p: awkwardness(p[0])), _TRIES):
            text = Text.from_forms(word.form.replace(" ", "") for word in words)
            copies = dict(zip(words, text, strict=True))
            for word, copy in copies.items():
                copy.lemma, copy.upos, copy.feats = word.lemma, word.upos, word.feats
                head = copies.get(word.head) if word.head else None
                copy.attach(head, word.deprel if head else "root")
            adopt_nearest(text, self._morphology)
            yield text, copies[changed]

    def _wrong_cells(self, word: Word) -> list[Cell]:
        if (reading := word.reading) is None or reading.guessed:
            return []
        free = self._language.varying(reading.upos) & set(self._learned.features)
        cells = self._morphology.paradigm(word.form, reading, Selection.around(reading.feats, free))
        return list({c.form: c for c in cells if c.form.lower() != word.form.lower()}.values())

    def wrong_and_right(self) -> list[Example]:
        for text, word in self._texts(self._learned.sightings):
            right = {"mt": text.line, "analysis": write_short(text)}
            if not self._passes(right):
                continue
            for wrong in self._spoilt(text, word):
                if self._is_choice:
                    wrong["likely"] = {wrong["mt"].split()[word.index]: word.form}
                if self._passes(wrong):
                    return [wrong, right]
        return []

    def _spoilt(self, text: Text, word: Word) -> Iterator[Example]:
        """Put the word in each wrong form, or where it has none, a word that agrees with it."""
        followers = [c for c in word.dependents("det", "amod") if family(word.upos) == "NOUN"]
        for changed in (word, *followers):
            for cell in self._wrong_cells(changed):
                spoilt = text.copy()
                other = spoilt.words[changed.index]
                other.form, other.feats = copy_case(changed.form, cell.form), cell.feats
                adopt_nearest(spoilt, self._morphology)
                line = " ".join(each.form for each in spoilt)
                yield {"mt": line, "fixed": text.line, "analysis": write_short(spoilt)}

    def for_guard(self, guard: str) -> Example | None:
        for text, _ in self._texts(self._learned.exceptions[guard], with_all_children=True):
            example = {"mt": text.line, "protects": guard, "analysis": write_short(text)}
            examples = [*self._rule.examples, read_example(Table(example, "example"))]
            case = RuleCase(self._editor, replace(self._rule, examples=examples))
            if self._passes(example) and guard not in unneeded_guards(case):
                return example
        return None
