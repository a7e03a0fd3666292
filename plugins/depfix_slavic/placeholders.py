"""A repair of both trees, for nouns that a placeholder names."""

from depfix import Example, Rule, Segment, rule


def _named_by_placeholder(segment: Segment) -> None:
    """In "the folder %s" the noun is the head, and the placeholder only names it."""
    for text in filter(None, (segment.source, segment.target)):
        for name in [word for word in text.words if word.opaque]:
            earlier = [w for w in name.dependents("compound", "nmod") if w.index < name.index]
            noun = earlier[-1] if earlier else None
            # Quotation marks may stand between them.
            if noun is None or noun.upos != "NOUN" or name.index - noun.index > 2:
                continue
            segment.reattach(noun, name.head, name.deprel)
            for child in list(name.children):
                segment.reattach(child, noun, child.deprel)
            segment.reattach(name, noun, "nmod")


def named_by_placeholder(noun: str, mt: str) -> Rule:
    """Make the rule for a pair, which gives a sentence where `noun` stands before "%s"."""
    given, expected = {noun: "head=%s|deprel=nmod"}, {"%s": f"head={noun}"}
    examples = [Example(mt, given=given, expect=expected), Example(mt)]
    return rule("named-by-placeholder", stage="analysis", examples=examples)(_named_by_placeholder)
