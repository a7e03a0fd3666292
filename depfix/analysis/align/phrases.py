"""Phrase structure over the words of a text."""

from __future__ import annotations

from dataclasses import dataclass, field

from depfix.core.words import Text, Word


@dataclass(eq=False)
class Phrase:
    id: str
    category: str
    children: list[Phrase | Word] = field(default_factory=list)
    head: Word | None = None
    """Where the phrase was made from a dependency tree, the word whose subtree it is."""
    role: str = ""
    """The label of the edge that leads to it."""

    def words(self) -> list[Word]:
        nodes = list(self.children)
        for node in nodes:
            nodes += node.children if isinstance(node, Phrase) else ()
        return sorted((node for node in nodes if isinstance(node, Word)), key=lambda w: w.index)


@dataclass
class PhraseTree:
    id: str
    text: Text
    word_ids: list[str]
    phrases: list[Phrase]
    """Each comes after all that it holds."""

    @classmethod
    def from_dependencies(cls, text: Text, name: str = "s1") -> PhraseTree:
        """Make a phrase of each word that has dependents."""
        made: dict[Word, Phrase] = {}
        for word in reversed(text.top_down()):
            if word.children:
                members = sorted([word, *word.children], key=lambda member: member.index)
                children = [made.get(member, member) for member in members]
                made[word] = Phrase(
                    f"{name}_p{word.index + 1}", f"{word.upos}P", children, word, word.relation
                )
        return cls(name, text, [f"{name}_{word.index + 1}" for word in text], list(made.values()))
