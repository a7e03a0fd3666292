"""What the `depfix` command must do before it imports anything else.

Importing this module does it. In a program that uses Depfix as a library, it does nothing.
Only modules that Python has loaded already may be imported at the top.
"""

import os
import sys

_COMMAND_NAMES = ("depfix", "depfix.exe", "depfix-script.py")


def _is_run_as_module() -> bool:
    """While Python looks for the module of `-m`, it keeps "-m" in place of the program's name."""
    if sys.argv[:1] != ["-m"]:
        return False
    written = sys.orig_argv[len(sys.orig_argv) - len(sys.argv)]
    return written == "depfix" or (written.startswith("-") and written.endswith("mdepfix"))


def _forget_working_folder() -> None:
    """`python -m` looks there first, so a stray `signal.py` would be run in place of Python's."""
    installed_in = os.path.realpath(os.path.join(__file__, "..", "..", ".."))  # noqa: PTH118
    try:
        here = os.getcwd()  # noqa: PTH109
    except OSError:
        return
    if not sys.flags.safe_path and sys.path[:1] == [here] and here != installed_in:
        del sys.path[0]


def _stop_at_once_on_interrupt() -> None:
    """There is nothing to clean up yet, and Python would print a traceback of the imports."""
    import signal

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)


if _is_run_as_module():
    _forget_working_folder()
    _stop_at_once_on_interrupt()
elif sys.argv and os.path.basename(sys.argv[0]) in _COMMAND_NAMES:  # noqa: PTH119
    try:  # noqa: SIM105
        _stop_at_once_on_interrupt()
    except ValueError:  # Another program of this name imports Depfix in a thread.
        pass
