"""The checks and repairs that serve every pair."""

from depfix.checking.kinds.address import address
from depfix.checking.kinds.coverage import addition, omission
from depfix.checking.kinds.edits import grammar, markup, term
from depfix.checking.kinds.language import untranslated, wrong_language
from depfix.checking.kinds.negation import negation
from depfix.checking.kinds.numbers import number, restore_number
from depfix.checking.kinds.preface import preface
from depfix.checking.kinds.repetition import repetition, stutter
from depfix.checking.kinds.script import look_alike, script

CHECKS = (
    *(number, negation, omission, addition, repetition, untranslated, wrong_language, preface),
    *(term, markup, script, address, grammar),
)
REPAIRS = (look_alike, restore_number, stutter)
