import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np

from gme_core.runtime.cache import Cache, cached, cached_property, size_in_bytes, use_cache


def test_the_store_drops_the_least_recently_used_beyond_its_bytes():
    cache, computed = Cache(capacity=2500), []
    for key in "abacab":
        cache.fetch(key, lambda key=key: computed.append(key) or {"kilobyte": np.zeros(125)})
    assert computed == ["a", "b", "c", "b"]


def test_nothing_is_kept_without_a_store():
    assert cached("key", object) is not cached("key", object)
    with use_cache(Cache(2**20)):
        assert cached("key", object) is cached("key", object)


def test_equal_requests_are_computed_once_and_taken_over_if_the_first_gives_up():
    cache, calls, waiting = Cache(10_000), [], threading.Event()

    def compute():
        calls.append(1)
        if len(calls) == 1:
            assert waiting.wait(10)
            raise TimeoutError
        return "result"

    with ThreadPoolExecutor(4) as pool:
        requests = [pool.submit(cache.fetch, "key", compute, waiting.set) for _ in range(4)]
    assert sorted(request.result() if request.exception() is None else "gave up" for request in requests) == [
        "gave up",
        *["result"] * 3,
    ]
    assert len(calls) == 2


def test_a_kept_property_of_one_object_does_not_wait_for_another():
    both_inside = threading.Barrier(2, timeout=10)

    class Slow:
        @cached_property
        def answer(self):
            return [both_inside.wait()]

    objects = [Slow(), Slow()]
    with ThreadPoolExecutor(2) as pool:
        answers = list(pool.map(lambda each: each.answer, objects))
    assert sorted(answers) == [[0], [1]]
    assert objects[0].answer is answers[0]


def test_a_module_is_no_part_of_a_results_size():
    """From scipy 1.18 a LinearOperator holds its array module, which leads to every object of the process."""
    assert size_in_bytes(SimpleNamespace(xp=np)) < 1000
