"""Learn from a treebank which relations agree in which features, and what governs which case."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from depfix.core.features import family
from depfix.core.language import Language
from depfix.core.words import Word
from depfix.editing.engine.patterns import verbs_of
from depfix.train.new_pair.language import AGREEING

_LEAST_PAIRS, _LEAST_AGREEING, _LEAST_ABOVE_CHANCE = 20, 0.88, 0.1
_LEAST_GOVERNED, _LEAST_SHARE_OF_CASE, _LEAST_COVERED = 6, 0.08, 0.93
_LEAST_EXCEPTIONS, _MOST_AGREEING_IN_EXCEPTION = 4, 0.6
_NOMINALS = "NOUN|PROPN|PRON|DET"
_NAMES = {
    "ADJ": "adjective",
    "DET": "determiner",
    "NOUN": "noun",
    "NUM": "numeral",
    "PRON": "pronoun",
    "PROPN": "name",
    "VERB": "verb",
}


class Sighting(NamedTuple):
    """A place in the treebank that a rule is about."""

    changed: Word
    """The word that the rule would inflect."""
    others: tuple[Word, ...]
    """The other words that its pattern names."""


@dataclass
class LearnedRule:
    table: dict[str, Any]
    """As it is written in TOML, without its examples."""
    evidence: str
    """What the treebank showed, for a comment."""
    features: Sequence[str]
    sightings: list[Sighting]
    """Where the treebank bears the rule out. Examples are made of these."""
    exceptions: dict[str, list[Sighting]] = field(default_factory=dict)
    """For each guard, where the treebank needs it."""
    examples: list[dict[str, Any]] = field(default_factory=list)

    @property
    def id(self) -> str:
        return str(self.table["id"])


def learn_rules(words: Sequence[Word], language: Language) -> list[LearnedRule]:
    """`words` have the treebank's own features, which no morphology has filled in."""
    return [
        *_government_rules(words, language),
        *_agreement_rules(words, language),
        *_choice_rules(words, language),
    ]


def _listed(names: Sequence[str], joint: str = "and") -> str:
    *first, last = (name.lower() for name in names)
    return f"{', '.join(first)} {joint} {last}" if first else last


def _kind(word: Word) -> str:
    return family(word.upos) if word.upos in ("AUX", "PROPN") else word.upos


def _tags(kind: str) -> str:
    return {"NOUN": "NOUN|PROPN", "VERB": "VERB|AUX"}.get(kind, kind)


def _agree(sighting: Sighting, feature: str) -> bool:
    word, other = sighting.changed, sighting.others[0]
    return word.feats.only([feature]).agrees(other.feats)


def _agreed_features(found: Sequence[Sighting], language: Language, kind: str) -> dict[str, float]:
    """Give the share that agree, for each feature in which far more agree than would by chance."""
    shares = {}
    for feature in (name for name in AGREEING if name in language.varying(kind)):
        both = [s for s in found if feature in s.changed.feats and feature in s.others[0].feats]
        if len(both) >= _LEAST_PAIRS:
            ours = Counter(s.changed.feats[feature] for s in both)
            theirs = Counter(s.others[0].feats[feature] for s in both)
            chance = sum(count * theirs[value] for value, count in ours.items()) / len(both) ** 2
            share = sum(_agree(s, feature) for s in both) / len(both)
            if share >= max(_LEAST_AGREEING, chance + _LEAST_ABOVE_CHANCE):
                shares[feature] = share
    return shares


def _agreement_rules(words: Sequence[Word], language: Language) -> Iterator[LearnedRule]:
    ties: dict[tuple[str, str, str], list[Sighting]] = defaultdict(list)
    for word in words:
        if word.head is None:
            continue
        if word.relation != "nsubj":
            ties[word.relation, _kind(word), _kind(word.head)].append(Sighting(word, (word.head,)))
            continue
        # Here it is the head that follows its dependent, and so do its copula and auxiliaries.
        for part in verbs_of(word.head):
            ties["nsubj", _kind(part), "NOUN"].append(Sighting(part, (word, word.head)))
    for (relation, kind, other), found in sorted(ties.items()):
        if (
            kind in _NAMES
            and other in _NAMES
            and (shares := _agreed_features(found, language, kind))
        ):
            yield _agreement_rule(relation, kind, other, found, shares)


def _agreement_rule(
    relation: str, kind: str, other: str, found: list[Sighting], shares: dict[str, float]
) -> LearnedRule:
    features, name = list(shares), _NAMES[kind]
    if relation == "nsubj":
        names, place = (name, "subject"), f"its subject in {_listed(features)}"
        table: dict[str, Any] = {"id": f"subject-{name}", "stage": "verbs"}
        pattern = {
            "subject": {"deprel": "nsubj", "head": "predicate"},
            "predicate": {},
            name: {"upos": _tags(kind), "verb_of": "predicate"},
        }
    else:
        names = (name, "head")
        place = f"the {_NAMES[other]} that it depends on as {relation}, in {_listed(features)}"
        table = {"id": f"{name}-{relation}-{_NAMES[other]}"}
        pattern = {
            name: {"upos": _tags(kind), "deprel": relation, "head": "head"},
            "head": {"upos": _tags(other)},
        }
    holding = [all(_agree(sighting, feature) for feature in features) for sighting in found]
    exceptions = _exceptions(found, holding, names)
    table |= {
        "description": f"The {name} agrees with {place}.",
        "reason": f"{{{names[0]}}} agrees with {{{names[1]}}}",
        "pattern": pattern,
        "unless": {guard: written for guard, (written, _) in exceptions.items()},
        "condition": {"agreement": list(names), "features": features},
        "action": {"form": name},
    }
    told = ", ".join(f"{share:.0%} in {feature.lower()}" for feature, share in shares.items())
    return LearnedRule(
        table,
        f"Of {len(found)} such pairs in the treebank, {told} agree.",
        features,
        [sighting for sighting, holds in zip(found, holding, strict=True) if holds],
        {guard: sightings for guard, (_, sightings) in exceptions.items()},
    )


def _exceptions(
    found: Sequence[Sighting], holding: Sequence[bool], names: tuple[str, str]
) -> dict[str, tuple[dict[str, Any], list[Sighting]]]:
    """Find the dependents with which the rule mostly fails, as it does for "five people"."""
    by_sign: dict[tuple[str, str], list[tuple[Sighting, bool]]] = defaultdict(list)
    for sighting, holds in zip(found, holding, strict=True):
        for name, word in zip(names, (sighting.changed, sighting.others[0]), strict=True):
            children = (c for c in word.children if c not in (sighting.changed, *sighting.others))
            for deprel in {child.deprel for child in children} - {"punct"}:
                by_sign[name, deprel].append((sighting, holds))
    guards, explained = {}, set[Sighting]()
    for (name, deprel), seen in sorted(by_sign.items(), key=lambda item: (-len(item[1]), item[0])):
        failing = [s for s, holds in seen if not holds and s not in explained]
        if len(failing) >= max(_LEAST_EXCEPTIONS, (1 - _MOST_AGREEING_IN_EXCEPTION) * len(seen)):
            written = {"dependent": {"head": name, "deprel": deprel}}
            guards[f"{name}-has-{deprel.replace(':', '-')}"] = written, failing
            explained.update(failing)
    return guards


def _governed_cases(found: Sequence[Sighting]) -> tuple[str, ...]:
    counts = Counter(sighting.changed.feats["Case"] for sighting in found)
    usual = [case for case, count in counts.items() if count >= _LEAST_SHARE_OF_CASE * len(found)]
    covered = sum(counts[case] for case in usual)
    is_sure = len(found) >= _LEAST_GOVERNED and covered >= _LEAST_COVERED * len(found)
    return tuple(sorted(usual)) if is_sure and len(usual) <= 2 else ()


def _government_rules(words: Sequence[Word], language: Language) -> Iterator[LearnedRule]:
    nouns = [
        word
        for word in words
        if word.upos in _NOMINALS.split("|") and word.feats.get("Case", ",").isalpha()
    ]
    governors: dict[tuple[str, str], list[Sighting]] = defaultdict(list)
    for noun in nouns if "Case" in language.varying("NOUN") | language.varying("DET") else ():
        adpositions = [child for child in noun.dependents("case") if child.upos == "ADP"]
        if len(adpositions) == 1 and not adpositions[0].children:
            governors["adposition", adpositions[0].lemma.lower()].append(
                Sighting(noun, (adpositions[0],))
            )
        elif not adpositions and noun.head and _is_object(noun):
            governors["verb", noun.head.lemma.lower()].append(Sighting(noun, (noun.head,)))
    groups: dict[tuple[str, tuple[str, ...]], dict[str, list[Sighting]]] = defaultdict(dict)
    for (kind, lemma), found in sorted(governors.items()):
        cases = _governed_cases(found)
        # The usual object is left to the selector, as the parser often takes other nouns for one.
        is_usual = kind == "verb" and (len(cases) > 1 or language.cases.get("obj") in cases)
        if cases and lemma.isalpha() and not is_usual:
            groups[kind, cases][lemma] = found
    for (kind, cases), by_lemma in sorted(groups.items()):
        yield _government_rule(kind, cases, by_lemma)


def _is_object(noun: Word) -> bool:
    is_argument = noun.relation in ("obj", "iobj") or noun.deprel == "obl:arg"
    return is_argument and noun.head is not None and noun.head.upos == "VERB"


def _government_rule(
    kind: str, cases: tuple[str, ...], by_lemma: dict[str, list[Sighting]]
) -> LearnedRule:
    found = [sighting for own in by_lemma.values() for sighting in own]
    holding = [sighting.changed.feats["Case"] in cases for sighting in found]
    exceptions = _exceptions(found, holding, ("noun", kind))
    unless = {guard: written for guard, (written, _) in exceptions.items()}
    guarded = {guard: sightings for guard, (_, sightings) in exceptions.items()}
    lemmas = "|".join(by_lemma)
    if kind == "adposition":
        pattern = {kind: {"lemma": lemmas, "deprel": "case", "head": "noun"}, "noun": {}}
        pattern["noun"] = {"upos": _NOMINALS}
    else:
        objects = {"upos": _NOMINALS, "deprel": "obj|iobj|obl:arg", "head": kind}
        pattern = {"noun": objects, kind: {"lemma": lemmas, "upos": "VERB"}}
    named = _listed(cases, "or")
    table = {
        "id": f"{kind}-{'-'.join(cases).lower()}",
        "stage": "case",
        "description": f"These {kind}s govern the case {named}.",
        "reason": f"{{{kind}}} governs the case of {{noun}}",
        "pattern": pattern,
        "unless": unless,
        "condition": {"has": "noun", "features": {"Case": ",".join(cases)}},
        "action": {"form": "noun"},
    }
    evidence = f"Of {len(found)} such nouns in the treebank, {sum(holding) / len(found):.0%} do."
    kept = [sighting for sighting, holds in zip(found, holding, strict=True) if holds]
    return LearnedRule(table, evidence, ["Case"], kept, guarded)


def _choice_rules(words: Sequence[Word], language: Language) -> Iterator[LearnedRule]:
    """Where no grammar that we can learn decides a form, the selector may still be sure of it."""
    for kind, name in _NAMES.items():
        features = sorted(language.inflects.get(kind, ()))
        if not features:
            continue
        tags = "VERB|AUX" if kind == "VERB" else kind
        table = {
            "id": f"{name}-form",
            "stage": "choice",
            "description": f"The {name} takes the {_listed(features)} that its context calls for.",
            "reason": f"the context needs another form of {{{name}}}",
            "pattern": {name: {"upos": tags}},
            "condition": {"likeliest": name, "features": features},
            "action": {"form": name},
        }
        found = [Sighting(word, ()) for word in words if word.upos in tags.split("|")]
        yield LearnedRule(table, "The form selector decides this.", features, found)
