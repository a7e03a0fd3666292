"""`python -m depfix`"""

from depfix.cli import main

main()
