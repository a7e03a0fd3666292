"""The command line."""

import gc
import sys

from depfix.cli.app import app
from depfix.cli.console import report_error, show_log
from depfix.core.errors import DepfixError


def main() -> None:
    show_log()
    # The caches of words are large and hold no garbage; by default they are scanned over and over.
    gc.set_threshold(100_000, 10, 10)
    try:
        app(prog_name="depfix")
    except DepfixError as error:
        report_error(str(error))
        sys.exit(1)
