"""Where the public data lies."""

import os
import sys
from pathlib import Path

from depfix.formats.files import read_texts

DATA = Path(os.environ.get("DEPFIX_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))


def data_path(relative: str) -> Path:
    path = DATA / relative
    if not path.exists():
        sys.exit(f"{path} is missing. Set DEPFIX_DATA to the folder of the data.")
    return path


def read_mt(folder: str, system: str) -> tuple[list[str], list[str], list[str]]:
    """Return the source, output and reference. The system `reference` is the reference itself."""
    output = "reference.txt" if system == "reference" else f"systems/{system}.txt"
    names = ("source.txt", output, "reference.txt")
    source, mt, reference = (list(read_texts(data_path(f"mt/{folder}/{name}"))) for name in names)
    return source, mt, reference


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print_row(*["---"] * len(cells))
