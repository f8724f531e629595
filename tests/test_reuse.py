import numpy as np

from gme_core.reuse import Store, remembered, reusing


def test_the_store_drops_the_least_recently_used_beyond_its_bytes():
    store, computed = Store(capacity=2500), []
    for key in "abacab":
        store.fetch(key, lambda key=key: computed.append(key) or {"kilobyte": np.zeros(125)})
    assert computed == ["a", "b", "c", "b"]


def test_nothing_is_kept_without_a_store():
    assert remembered("key", object) is not remembered("key", object)
    with reusing(Store(2**20)):
        assert remembered("key", object) is remembered("key", object)
