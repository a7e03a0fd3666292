"""English noun compounds that were translated word for word."""

from collections.abc import Iterator

from depfix import Segment, Word


def literal_compounds(segment: Segment) -> Iterator[tuple[Word, Word]]:
    """Yield each noun that stands, as in English, right before the noun that it modifies."""
    for modifier in segment.target:
        english = modifier.counterpart
        if english is None or english.deprel != "compound" or english.children:
            continue
        # In the source's semantics, the noun that is modified is the modifier's first argument.
        head = next((word for role, word in modifier.projected_arguments if role == "ARG1"), None)
        if head is None or segment.forms.is_label(modifier) or segment.forms.is_label(head):
            continue
        if head.upos != "NOUN" or not head.form.islower() or head.index != modifier.index + 1:
            continue
        alone = head.counterpart and head.counterpart.dependents("compound") == [english]
        if alone and head.gap and modifier.upos in ("NOUN", "PROPN", "X"):
            yield modifier, head


def put_behind(segment: Segment, modifier: Word, head: Word) -> None:
    """Make the tree say that `modifier` depends on `head`, which takes over its dependents."""
    if head in modifier.subtree():
        segment.reattach(head, modifier.head, modifier.deprel)
    for child in list(modifier.children):
        segment.reattach(child, head, child.deprel)
    segment.reattach(modifier, head, "nmod")
