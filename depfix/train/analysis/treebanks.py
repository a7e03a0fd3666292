"""Bring treebank sentences into the conventions of the running pipeline."""

from depfix.analysis.parse.adopt import GRAMMATICAL
from depfix.core.words import Text, Word
from depfix.formats.trees.conllu import Tree

_LEXICAL = ("NumType", "Poss", "PronType", "Reflex")
TAGGED_FEATURES = GRAMMATICAL + _LEXICAL


def with_surface_tokens(tree: Tree) -> Text:
    """Copy a tree with each fused token as one word, which is how the tokeniser leaves it."""
    words = tree.text.words
    owner = list(range(len(words)))
    forms = {word.index: word.form for word in words}
    for first, last, form in tree.fused:
        parts = words[first : last + 1]
        top = min(parts, key=_depth).index
        for part in parts:
            owner[part.index] = top
            forms.pop(part.index, None)
        forms[top] = form
    kept = sorted(forms)
    text = Text.from_forms(forms[index] for index in kept)
    copies = dict(zip(kept, text, strict=True))
    for index, copy in copies.items():
        word = words[index]
        copy.lemma, copy.upos, copy.feats, copy.gap = word.lemma, word.upos, word.feats, word.gap
        copy.attach(copies[owner[word.head.index]] if word.head else None, word.deprel)
    return text


def _depth(word: Word) -> int:
    return 0 if word.head is None else 1 + _depth(word.head)
