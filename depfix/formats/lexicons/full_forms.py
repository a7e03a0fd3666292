"""Full-form lexicons: UniMorph, lemma-form-features tables, and the words of a treebank."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

from depfix.core.errors import DepfixError
from depfix.core.features import UPOS, Cell, Features
from depfix.formats.documents.analysed import is_conllu
from depfix.formats.files import read_texts
from depfix.formats.trees.conllu import read_treebank

_UNIMORPH_POS = {"N": "NOUN", "V": "VERB", "PRO": "PRON", "ART": "DET", "CONJ": "CCONJ"}
_UNIMORPH_POS |= {"V.PTCP": "VERB", "V.CVB": "VERB", "V.MSDR": "VERB", "COMP": "SCONJ"}
_UNIMORPH = {
    "Case": "NOM=Nom GEN=Gen DAT=Dat ACC=Acc VOC=Voc INS=Ins ESS=Loc LOC=Loc ABL=Abl ERG=Erg "
    "ABS=Abs PRT=Par COM=Com",
    "Number": "SG=Sing PL=Plur DU=Dual",
    "Gender": "MASC=Masc FEM=Fem NEUT=Neut",
    "Animacy": "ANIM=Anim INAN=Inan HUM=Hum",
    "Person": "1=1 2=2 3=3",
    "Definite": "DEF=Def INDF=Ind",
    "Degree": "CMPR=Cmp SPRL=Sup",
    "Tense": "PRS=Pres PST=Past FUT=Fut",
    "Aspect": "IPFV=Imp PFV=Perf",
    "Mood": "IND=Ind SBJV=Sub IMP=Imp COND=Cnd",
    "Voice": "ACT=Act PASS=Pass",
    "Polarity": "POS=Pos NEG=Neg",
    "VerbForm": "NFIN=Inf FIN=Fin V.PTCP=Part V.CVB=Conv V.MSDR=Vnoun",
}
_LABELS = {
    item.partition("=")[0]: (name, item.partition("=")[2])
    for name, items in _UNIMORPH.items()
    for item in items.split()
}


def read_lexicon(path: Path) -> Iterator[tuple[str, Cell]]:
    """Yield lemmas with their cells. A row is lemma, form and tag, separated by tabs."""
    if is_conllu(path):
        words = (word for tree in read_treebank(path) for word in tree.text)
        for word in words:
            form = word.form if word.upos == "PROPN" else word.form.lower()
            yield word.lemma, Cell(form, word.upos, word.feats)
        return
    for number, line in enumerate(read_texts(path), 1):
        row = [field.strip() for field in line.split("\t")]
        if not any(row) or line.startswith("#") or (number == 1 and row[0].lower() == "lemma"):
            continue
        tag = _tag("|".join(row[2:4])) if len(row) > 2 and all(row[:2]) else None
        if tag is None:
            raise DepfixError(
                f"{path}:{number}: expected a lemma, a form and a tag with a part of speech, "
                "separated by tabs: 'N;PL', or 'NOUN' and 'Number=Plur'."
            )
        yield row[0], Cell(row[1], *tag)


@cache
def _tag(written: str) -> tuple[str, Features] | None:
    labels = written.replace(";", "|").split("|")
    known = (_UNIMORPH_POS.get(label, label) for label in labels)
    upos = next((label for label in known if label in UPOS), None)
    if upos is None:
        return None
    feats = dict(Features("|".join(labels)))
    others = []
    for label in labels:
        values = [_LABELS[part] for part in label.split("+") if part in _LABELS]
        if values:
            feats[values[0][0]] = ",".join(sorted(value for _, value in values))
        elif label.isupper() and label not in UPOS and label not in _UNIMORPH_POS:
            others.append(label)
    if others:  # Unknown labels still tell cells apart.
        feats["Other"] = "".join(sorted(filter(str.isalnum, others)))
    if upos == "VERB" and "Person" in feats:
        feats.setdefault("VerbForm", "Fin")
    return upos, Features(feats)
