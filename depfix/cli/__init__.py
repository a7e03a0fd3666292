"""The command line."""

import sys

from depfix.cli.app import app
from depfix.cli.console import report_error, show_log
from depfix.core.errors import DepfixError
from depfix.jobs.worker import tune_process


def main() -> None:
    show_log()
    tune_process()
    try:
        app(prog_name="depfix")
    except DepfixError as error:
        report_error(str(error))
        sys.exit(1)
