import gc
import os
import signal
import subprocess
import sys
import time

import pytest

import solver_core
from blender_floorplan.worker.client import Worker
from solver_core.worker.mailbox import Failed
from solver_core.worker.tasks import Job, Solve
from tests.briefs import cottage, two_storeys

DRAFT = {"effort": "draft"}


def job(data, seed=0, **options):
    return Job(Solve(solver_core.Brief.model_validate(data), seed, DRAFT | options))


def next_reply(worker, kind=object):
    deadline = time.monotonic() + 120
    while not ((reply := worker.poll()) and isinstance(reply, kind)):
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return reply


@pytest.fixture(scope="module")
def worker():
    worker = Worker()
    yield worker
    worker.stop()


def test_a_warm_worker_gives_the_plan_of_a_direct_solve(worker):
    expected = solver_core.solve(solver_core.Brief.model_validate(cottage()), 3, **DRAFT)
    assert worker.run(job(cottage(), 3))[0].to_json() == expected.to_json()
    process, shares = worker.process_id, []
    worker.run(job(two_storeys()), lambda share, words: shares.append(share))
    assert worker.process_id == process
    assert shares and shares == sorted(shares)


def test_an_error_arrives_with_its_kind_and_its_rooms(worker):
    with pytest.raises(solver_core.InfeasibleError) as caught:
        worker.run(job(cottage({"living": {"area": [70, 80]}})))
    assert "living" in caught.value.rooms


def test_a_bug_is_a_message_and_the_worker_lives_on(worker):
    worker.warm()
    process = worker.process_id
    with pytest.raises(solver_core.FloorplanError, match=r"TypeError.*colour"):
        worker.run(job(cottage(), colour="red"))
    assert worker.run(job(cottage())) and worker.process_id == process


def test_a_killed_worker_gives_a_message_and_the_next_job_works(worker):
    worker.submit(job(two_storeys(), effort="thorough"))
    next_reply(worker)
    os.kill(worker.process_id, signal.SIGTERM)
    assert "stopped unexpectedly" in str(next_reply(worker, Failed).error)
    assert worker.run(job(cottage()))


def test_a_cancelled_job_never_answers(worker):
    worker.submit(job(two_storeys(), effort="thorough"))
    worker.cancel()
    assert worker.job is None and worker.poll() is None
    assert len(worker.run(job(cottage()))[0].storeys) == 1


def test_full_garbage_collections_wait_for_the_job_however_it_ends(worker):
    usual = gc.get_threshold()
    worker.submit(job(two_storeys()))
    assert gc.get_threshold()[2] > 1000 * usual[2]
    worker.run(job(cottage()))
    assert gc.get_threshold() == usual
    worker.submit(job(two_storeys()))
    worker.cancel()
    assert gc.get_threshold() == usual


def test_the_caller_never_loads_ortools_and_leaves_no_files(tmp_path):
    script = (
        "import sys, blender_floorplan, solver_core;"
        f"blender_floorplan.solve(solver_core.Brief.model_validate({cottage()!r}), effort='draft');"
        "assert not {'ortools', 'bpy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True, timeout=120, env=os.environ | {"TMPDIR": str(tmp_path)})
    assert not list(tmp_path.iterdir())
