"""The rule behind `--formality`: du and Sie, with their verbs, possessives and commands."""

from collections.abc import Sequence

from depfix import Directions, Example, Features, Segment, Word, rule
from depfix.toolkit import Plan, capitalize, copy_case, quoted_words, set_all_or_none
from depfix_de.people import addressee, verbs
from depfix_en.people import several_addressed

_FORMAL, _INFORMAL = Directions(formality="formal"), Directions(formality="informal")
# With these verbs "sich" is dative, though there may be no object to show it.
_WITH_DATIVE = frozenset("merken ansehen anschauen überlegen wünschen leisten vornehmen".split())


class _Planner:
    def __init__(self, segment: Segment) -> None:
        assert segment.setting.morphology is not None
        self._segment, self._morphology, self.plan = segment, segment.setting.morphology, Plan()
        quoted = quoted_words(segment)
        spoken = ([w for w in clause if w not in quoted] for clause in addressee.clauses(segment))
        self._clauses = [clause for clause in spoken if clause]

    def _set(self, word: Word, form: str | None) -> None:
        if form is None:
            self.plan.doubts.append(f"no sure form of “{word.form}” is known")
        else:
            self.plan.forms[word] = form

    def _familiar(self, word: Word, form: str) -> None:
        """Write a familiar pronoun, which has a capital only at the start of a sentence."""
        self._set(word, capitalize(form) if self._segment.target.opens_sentence(word) else form)

    def _conjugate(self, verb: Word, number: int, old: Features, new: Features) -> list[Word]:
        """Conjugate a verb and those joined to it. Return the words of all their clauses."""
        clause, later = self._clauses[number], self._clauses[number + 1 :]
        found = [(verb, clause), *addressee.sharing_verbs(verb, clause, later, old)]
        for word, _ in found:
            reading = verbs.finite_reading(word, old)
            form = reading and verbs.conjugated(self._morphology, word.form, reading, new)
            self._set(word, form and copy_case(word.form, form))
        return [word for _, own in found for word in own]

    def to_formal(self) -> None:
        reflexive: set[Word] = set()
        for number, clause in enumerate(self._clauses):
            familiar = [word for word in clause if addressee.is_familiar(word, clause)]
            subject = next((w for w in familiar if w.form.lower() in ("du", "ihr")), None)
            if subject:
                person = verbs.DU if subject.form.lower() == "du" else verbs.IHR
                if verb := addressee.verb_of(subject, clause, person):
                    reflexive.update(self._conjugate(verb, number, person, verbs.SIE))
                elif any(word.upos in ("VERB", "AUX") for word in clause):
                    self.plan.doubts.append(f"the verb of “{subject.form}” is not clear")
            elif self._make_command_polite(clause):
                reflexive.update(clause)
            for word in familiar:
                self._set(word, _polite_pronoun(word, word in reflexive))

    def _make_command_polite(self, clause: Sequence[Word]) -> bool:
        verb = addressee.command_of(clause, self._segment)
        if verb is None or verb in self.plan.forms or verbs.finite_reading(verb, verbs.SIE):
            return False
        if any(word.form.lower() in ("ich", "wir", "sie", "uns") for word in clause[:3]):
            return False
        if form := verbs.polite_command(self._morphology, verb):
            self._set(verb, f"{copy_case(verb.form, form)} Sie")
        return form is not None

    def to_informal(self) -> None:
        for number, clause in enumerate(self._clauses):
            for word in clause:
                is_polite = addressee.is_polite(word, self._segment)
                if is_polite is None and self._may_be_you(word, clause):
                    self.plan.doubts.append(f"“{word.form}” may speak of someone else")
                elif is_polite and word.form == "Sie" and addressee.is_subject(word, clause):
                    self._make_subject_familiar(word, number)
                elif is_polite and word.form == "Sie" and addressee.stands_alone(word, clause):
                    self._familiar(word, "du")
                elif is_polite and word.form == "Sie" and addressee.lacks_its_verb(word, clause):
                    self.plan.doubts.append("the verb of “Sie” is not clear")
                elif is_polite:
                    forms = {"Sie": "dich", "Ihnen": "dir"}
                    self._familiar(word, forms.get(word.form) or word.form.replace("Ihr", "dein"))

    @staticmethod
    def _may_be_you(word: Word, clause: Sequence[Word]) -> bool:
        """Before a singular verb, "Sie" can only be "she"."""
        return word.form != "Sie" or addressee.verb_of(word, clause, verbs.SIE) is not None

    def _make_subject_familiar(self, sie: Word, number: int) -> None:
        words = clause = self._clauses[number]
        verb = addressee.verb_of(sie, clause, verbs.SIE)
        assert verb is not None
        if verb is addressee.command_of(clause, self._segment):
            form = verbs.familiar_command(self._morphology, verb)
            self._set(verb, form and copy_case(verb.form, form))
            self._set(sie, "")
        else:
            words = self._conjugate(verb, number, verbs.SIE, verbs.DU)
            self._familiar(sie, "du")
        for word in (word for word in words if word.form == "sich"):
            self._set(word, "dir" if _is_dative(word, words) else "dich")


def _polite_pronoun(word: Word, is_reflexive: bool) -> str:
    form = word.form.lower()
    if form in ("dich", "dir", "euch") and is_reflexive:
        return "sich"
    if form in ("du", "ihr", "dich") or (form == "euch" and word.feats.get("Case") == "Acc"):
        return "Sie"
    if form in ("dir", "euch"):
        return "Ihnen"
    return "Ihr" + ("" if form == "euer" else form.removeprefix("dein").removeprefix("eur"))


def _is_dative(sich: Word, clause: Sequence[Word]) -> bool:
    """It is "dir" beside a direct object, as in "sieh dir das Bild an"."""
    earlier = clause[clause.index(sich) - 1]
    if earlier.upos == "ADP":
        return all(r.feats.get("Case") != "Acc" for r in earlier.readings if r.upos == "ADP")
    following = next((w for w in clause if w.index > sich.index and w.upos != "ADV"), None)
    has_object = following is not None and following.upos in ("DET", "NOUN", "PRON")
    return has_object or any(word.lemma in _WITH_DATIVE for word in clause)


def _plan(segment: Segment) -> Plan:
    planner = _Planner(segment)
    if segment.directions.formality == "formal":
        planner.to_formal()
    elif segment.source and several_addressed(segment.source):
        segment.note("several people are addressed, so “Sie” stays")
    else:
        planner.to_informal()
    return planner.plan


def _both_ways(source: str, formal: str, informal: str) -> list[Example]:
    return [
        Example(formal, informal, source, directions=_INFORMAL),
        Example(informal, formal, source, directions=_FORMAL),
    ]


@rule(
    "formality",
    stage="surface",
    needs=["formality"],
    # The user asked for these changes, so they must pass the threshold of every preset.
    confidence=0.95,
    examples=[
        *_both_ways("Do you have your ticket?", "Haben Sie Ihr Ticket?", "Hast du dein Ticket?"),
        *_both_ways(
            "Enter your password.", "Geben Sie Ihr Passwort ein.", "Gib dein Passwort ein."
        ),
        *_both_ways("Do you know the way?", "Wissen Sie den Weg?", "Weißt du den Weg?"),
        *_both_ways(
            "I am fine, and you?", "Mir geht es gut, und Ihnen?", "Mir geht es gut, und dir?"
        ),
        *_both_ways("I am tired, and you?", "Ich bin müde, und Sie?", "Ich bin müde, und du?"),
        *_both_ways("I will help you.", "Ich helfe Ihnen.", "Ich helfe dir."),
        *_both_ways("We will call you.", "Wir rufen Sie an.", "Wir rufen dich an."),
        *_both_ways(
            "I hope that you are well.",
            "Ich hoffe, dass Sie gesund sind.",
            "Ich hoffe, dass du gesund bist.",
        ),
        *_both_ways(
            "You can register here.",
            "Sie können sich hier anmelden.",
            "Du kannst dich hier anmelden.",
        ),
        Example("Sie kommen morgen.", source="They are coming tomorrow.", directions=_INFORMAL),
        Example("Ich danke Ihnen beiden.", source="I thank both of you.", directions=_INFORMAL),
        Example("Er sagte: „Du bist spät.“", source='He said, "You are late."', directions=_FORMAL),
    ],
)
def formality(segment: Segment) -> None:
    """The person addressed is spoken to in the form set by `--formality`: du or Sie."""
    set_all_or_none(segment, "the form of address", segment.directions.formality, _plan)
