"""Fuzz the document readers and writers with atheris. No model is loaded.

    python tests/depfix/formats/fuzz_documents.py sample.md -max_total_time=60

The first argument names a file of samples/, which sets the format and seeds the corpus. The others
go to libFuzzer. test_properties.py runs `exercise` on seeded mutations of the same samples.
"""

import logging
import random
import sys
import tempfile
import zlib
from pathlib import Path

SAMPLES = Path(__file__).with_name("samples")
AWKWARD = [*"\"'\\<>&#*_`[]|:={}%@?!-,;$~ ", "]]>", "-->", ": ", " #", "&amp;", "\u00a0", "ž", "😀"]


def damaged(text, chance):
    """Cut, copy or add a piece of syntax. Random bytes alone seldom get past the decoder."""
    start, other = (chance.randrange(len(text) + 1) for _ in range(2))
    copied = text[other : other + chance.choice([2, 5, 12, 40])]
    new = chance.choice(
        [chance.choice(AWKWARD), chance.choice(["\n", "\r\n", "\t", "\r"]), copied, ""]
    )
    return text[:start] + new + text[start + chance.choice([0, 0, 1, 6, 60]) :]


def exercise(path, formats, name):
    """Whatever a file holds: it is refused, or comes back whole and reads back as it was edited."""
    from depfix import DepfixError, Edit, apply_edits
    from depfix.core.interfaces import Request, Unit
    from depfix.formats.documents.fields import TAG_STAND_IN, WORD_STAND_IN
    from depfix.formats.documents.guard import write_unit
    from depfix.formats.recognition import recognise

    def read(**more):
        return list(formats[name].read(Request(path, pair="en-cs", **more)).parts)

    def shown(text):
        # CoNLL-U has one kind of space, and a code may newly stand beside a letter.
        return (
            "".join(text.split()) if name == "conllu" else text.replace(WORD_STAND_IN, TAG_STAND_IN)
        )

    content = path.read_bytes()
    recognise(Request(path), formats)
    try:
        parts = read(source=None if formats[name].holds_source else path)
        if name in ("xliff", "tmx", "po"):
            read(first_numbering=True)
    except DepfixError:
        return False
    if not content.startswith((b"\x1f\x8b", b"\xfd7zXZ")):
        assert b"".join(p if isinstance(p, bytes) else p.render([]) for p in parts) == content
    chance, pieces, wanted = random.Random(zlib.crc32(content)), [], []
    for part in read():
        if isinstance(part, Unit):
            text, edits = str(part.translation), []
            if text.strip():
                start = chance.randrange(len(text) + 1)
                end = min(len(text), start + chance.choice([0, 1, 3, 9]))
                if name == "conllu":
                    word = chance.choice(part.translation.words)
                    start, end = word.start, word.end
                new = chance.choices(AWKWARD, k=chance.randrange(3))
                new.insert(chance.randrange(len(new) + 1), "q")
                edits = [Edit("r", start, end, text[start:end], "".join(new), "", 1)]
            part, written, _ = write_unit(part, edits)
            wanted.append(shown(apply_edits(text, written)))
        pieces.append(part)
    path.write_bytes(b"".join(pieces))
    assert [shown(str(part.translation)) for part in read() if isinstance(part, Unit)] == wanted
    return True


def main():
    import atheris

    sample, *arguments = sys.argv[1:]
    with atheris.instrument_imports(include=["depfix.formats"]):
        from depfix.core.interfaces import Request
        from depfix.formats.builtin import FORMATS
        from depfix.formats.recognition import recognise

        formats = {found.name: found for found in FORMATS}
        name = recognise(Request(SAMPLES / sample), formats).name
        formats[name].read(Request(SAMPLES / sample, pair="en-cs"))  # Imports the reader.
    logging.disable()
    with tempfile.TemporaryDirectory() as folder:
        corpus, path = Path(folder, "corpus"), Path(folder, sample)
        corpus.mkdir()
        (corpus / sample).write_bytes((SAMPLES / sample).read_bytes().replace("§".encode(), b""))

        def run(data):
            path.write_bytes(data)
            exercise(path, formats, name)

        def mutate(data, longest, seed):
            chance = random.Random(seed)
            if chance.random() < 0.2:
                return atheris.Mutate(data, longest)
            return damaged(data.decode(errors="ignore"), chance).encode()[:longest]

        options = [sys.argv[0], str(corpus), "-timeout=10", *arguments]
        atheris.Setup(options, run, custom_mutator=mutate)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
