"""Is anyone addressed, and is it a woman or a man?"""

import re

from depfix import Text
from depfix_en.people.subjects import is_command

_SECOND_PERSON = frozenset("you your yours yourself yourselves u ya".split())
_TITLES = dict.fromkeys("madam ma'am miss mrs ms lady mom mum mother grandma".split(), "female")
_TITLES |= dict.fromkeys("sir mr mister dad father grandpa".split(), "male")


def mentions_addressee(source: Text) -> bool:
    """Tell whether the source has "you" in any form, or gives a command."""
    return any(word.form.lower() in _SECOND_PERSON or is_command(word) for word in source)


def addressee_gender(source: Text) -> str | None:
    """Read the addressee's gender off a title that is set off by a comma: "Thank you, madam"."""
    found = set()
    for sentence in source.sentences():
        for phrase in " ".join(word.form.lower() for word in sentence).split(","):
            words = [w for w in re.findall(r"[\w']+", phrase) if w not in ("dear", "hello", "hi")]
            is_set_off = any(word.form == "," for word in sentence)
            is_named = len(words) == 2 and words[0] in ("mr", "mrs", "ms", "miss")
            if is_set_off and (len(words) == 1 or is_named) and words[0] in _TITLES:
                found.add(_TITLES[words[0]])
    return found.pop() if len(found) == 1 else None
