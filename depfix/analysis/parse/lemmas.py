"""Lemmatising as classification: a script says how to rewrite a form's ending."""

from os.path import commonprefix

Script = tuple[bool, int, str]
"""Whether to lower-case, how many letters to cut, and what to add."""

KEEP: Script = (False, 0, "")


def lemma_script(form: str, lemma: str) -> Script:
    lower = lemma == lemma.lower()
    form = form.lower() if lower else form
    shared = len(commonprefix([form, lemma]))
    return lower, len(form) - shared, lemma[shared:]


def apply_script(form: str, script: Script) -> str:
    lower, cut, added = script
    base = form.lower() if lower else form
    return (base[: len(base) - cut] + added if cut <= len(base) else base) or base
