from functools import cache

import pytest

from depfix import PostEditor


@pytest.fixture(scope="session")
def checker(registry):
    """Give a pair's editor. It leaves out `grammar`, which depends on the form selector."""
    return cache(lambda pair: PostEditor(pair, skip_checks=["grammar"], registry=registry))
