import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from depfix.networks.embedding import SortedKeys

KEYS = st.integers(0, 2**32 - 1) | st.integers(0, 9) | st.integers(2**32 - 3, 2**32 - 1)


@given(st.sets(KEYS), st.lists(KEYS))
def test_each_key_is_found_at_its_place_and_no_other_is(stored, others):
    places = {key: place for place, key in enumerate(sorted(stored), 1)}
    asked = [*others, *stored]
    found = SortedKeys(np.array(list(places), np.uint32)).rows(np.array(asked, np.uint32))
    assert found.tolist() == [places.get(key, 0) for key in asked]
