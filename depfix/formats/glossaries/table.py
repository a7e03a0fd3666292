"""The entries that the rows of a glossary give."""

import re
from collections.abc import Iterator, Sequence

from depfix.editing.glossary.glossary import Term
from depfix.formats.glossaries.entries import Entry
from depfix.formats.glossaries.layout import Languages, Layout
from depfix.formats.glossaries.marks import Marks, squeezed, upos_of
from depfix.formats.glossaries.rows import Row


def table_entries(
    rows: Sequence[Row], layout: Layout, languages: Languages, problems: list[str]
) -> Iterator[Entry]:
    for place, row in rows[layout.skipped :]:
        cells = {name: row[n] if n < len(row) else "" for name, n in layout.columns.items()}
        stated = cells.get("source language"), cells.get("target language")
        if any(
            name and languages.code_of(name) != wanted
            for name, wanted in zip(stated, languages[:2], strict=True)
        ):
            continue
        source, written, marks = cells["source"], cells.get("target", ""), Marks()
        for field, value in cells.items():
            marks.read(field, value)
        if marks.unclear:
            problems.append(f"{place}: {marks.unclear}. The row is passed over.")
            continue
        says_so = written.strip("[]()<>") == "DNT" or squeezed(written) == "donottranslate"
        if verbatim := marks.keeps_source(bool(written)) or says_so:
            written = source
        if not (source or written):
            continue
        if (upos := upos_of(cells.get("upos", ""))) is None:
            problems.append(
                f"{place}: '{cells['upos']}' is no part of speech, such as noun or VERB. "
                "The term is read without it."
            )
        target, *admitted = [written] if ";" in source else written.split(";")
        if re.search("[/(]", target) and not re.search("[/(]", source):
            problems.append(f"{place}: “{target}” is put in whole. Divide alternatives with “;”.")
        count = cells.get("count")
        seen = None if count is None else int(count[:9]) if count.isdecimal() else 0
        term = Term(source, target, upos or "", tuple(admitted), place, verbatim)
        yield Entry(term, marks.status, seen)
