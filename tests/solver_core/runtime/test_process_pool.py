import math
import multiprocessing
import operator
import os
from contextlib import closing
from functools import partial

import pytest

from solver_core.runtime.process_pool import Lost, ProcessPool

DIES_IN_A_WORKER = partial(exec, f"import os\nif os.getpid() != {os.getpid()}: os._exit(1)", {})


def test_results_keep_their_order_and_workers_are_kept_until_the_pool_closes():
    before = set(multiprocessing.active_children())
    with closing(ProcessPool(2)) as pool:
        assert list(pool.in_order(abs, range(0, -9, -1))) == list(range(9))
        first, second = (set(pool.in_order(operator.call, [os.getpid] * 4)) for _ in range(2))
        assert first == second and len(first - {os.getpid()}) == 2
    assert set(multiprocessing.active_children()) == before


def test_an_exception_reaches_the_parent_in_its_turn():
    with closing(ProcessPool(2)) as pool:
        results = pool.in_order(math.sqrt, [4, -1, 9])
        assert next(results) == 2
        with pytest.raises(ValueError):
            next(results)
        assert list(pool.in_order(math.sqrt, [16, 25])) == [4, 5]


def test_a_job_that_kills_its_workers_is_lost_alone():
    with closing(ProcessPool(1)) as pool:
        (_, first), (_, second) = pool.as_finished(operator.call, [DIES_IN_A_WORKER, int])
    assert isinstance(first, Lost) and second == 0


def test_the_parent_does_the_rest_when_workers_keep_dying():
    with closing(ProcessPool(1)) as pool:
        assert list(pool.in_order(operator.call, [int, DIES_IN_A_WORKER, os.getpid])) == [0, None, os.getpid()]
        assert list(pool.in_order(operator.call, [os.getpid])) == [os.getpid()]
