"""The real ufal.morphodita, on a dictionary of a few words that the test encodes."""

import lzma
import struct

import pytest

from depfix import DepfixError, PostEditor, Registry

morphodita = pytest.importorskip("ufal.morphodita")


def write_dictionary(path, entries):
    """Write MorphoDiTa's Czech format, with each form as a root whose one ending is empty."""

    def sized(text):
        return bytes([len(text.encode())]) + text.encode()

    tags = sorted({tag for forms in entries.values() for _, tag in forms})
    hash_sizes = b"\x20" + struct.pack("<I", 16) * 32
    body, previous = b"\x0f" + hash_sizes * 2 + struct.pack("<I", len(entries)), 0
    for lemma, forms in entries.items():
        body += bytes([previous]) + sized(lemma) + bytes([0, len(forms)])
        previous = root = len(lemma.encode())
        for form, tag in forms:
            body += bytes([2 | 8, root]) + sized(form) + struct.pack("<H", tags.index(tag))
            root = len(form.encode())
    count = len(tags)
    body += struct.pack("<H", count) + b"".join(map(sized, tags))
    ending = struct.pack(
        f"<{3 * count + 2}H", count, *range(count), *range(count + 1), *range(count)
    )
    body += b"\x01" + struct.pack("<4I", 2, 0, len(ending), len(ending)) + ending + b"\0\0"
    packed = lzma.compress(body, lzma.FORMAT_ALONE)
    # The library wants no end marker, which Python's encoder always writes: cut until it loads.
    for size in range(len(packed) - 13, len(packed) - 25, -1):
        check = (len(body) * 19991 + size * 199999991 + 1234567890) % 2**32
        header = b"\0" + struct.pack("<3I", len(body), size, check) + packed[:5]
        path.write_bytes(header + packed[13 : 13 + size])
        if morphodita.Morpho.load(str(path)):
            break
    return path


def test_the_users_dictionary_overrules_the_inflector(tmp_path):
    """The dictionary gives a common noun a made-up genitive, which no guess could produce."""
    forms = [
        ("deštník", "NNIS1-----A----"),
        ("deštník", "NNIS4-----A----"),
        ("deštníkx", "NNIS2-----A----"),
    ]
    registry = Registry(
        pair="en-cs", morphology=write_dictionary(tmp_path / "cs.dict", {"deštník": forms})
    )
    editor = PostEditor("en-cs", registry=registry)
    assert editor.fix("Odešla bez deštník.").text == "Odešla bez deštníkx."
    assert editor.fix("Odešla bez kabát.").text == "Odešla bez kabátu."


def test_another_file_is_refused(write):
    with pytest.raises(DepfixError, match="cannot be read as a MorphoDiTa dictionary"):
        Registry(pair="en-cs", morphology=write("cs.dict", "text")).morphology("cs")
