"""Where the public data lies, and how the benchmarks print their tables."""

import argparse
import os
import sys
from pathlib import Path

from depfix.formats.files import read_texts

# The folder is kept in the environment, so that commands which a benchmark starts can find it too.
_VARIABLE = "DEPFIX_DATA"


def command_line(description: str | None) -> argparse.ArgumentParser:
    """Make a benchmark's parser of arguments. Parsing `--data` sets the folder for `data_path`."""

    def use_folder(folder: str) -> str:
        os.environ[_VARIABLE] = folder
        return folder

    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--data", type=use_folder, metavar="FOLDER", help=f"the public data; default: ${_VARIABLE}"
    )
    return parser


def data_path(relative: str) -> Path:
    if _VARIABLE not in os.environ:
        sys.exit(f"Name the folder of the public data with --data, or in {_VARIABLE}.")
    path = Path(os.environ[_VARIABLE], relative)
    if not path.exists():
        sys.exit(f"{path} is missing; docs/data.md says where it comes from.")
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
