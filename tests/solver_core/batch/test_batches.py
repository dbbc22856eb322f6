import hashlib
import json
import multiprocessing
import subprocess
import sys
import threading
from contextlib import ExitStack

import pytest
import shapely

from solver_core import BackendError, check, read_plan
from solver_core.batch.jobs import Settings
from solver_core.batch.results import write_report
from solver_core.batch.running import run_batch
from solver_core.batch.sources import jobs_in
from tests.briefs import cottage, rectangle
from tests.maps import collection, feature

DRAFT = Settings(effort="draft")
STREET = [
    feature("way/1", rectangle(8, 7), building="house"),
    feature("way/2", rectangle(8, 7, 8.1), building="yes"),
    feature("bow tie", [(0, 30), (9, 39), (9, 30), (0, 39)], building="house"),
    feature("report", rectangle(9, 6, 30), building="house"),
    feature("shed", rectangle(3, 3, 50), building="shed"),
    feature("hut", rectangle(3, 0.7, 60), building="house"),
    feature("WAY/1", rectangle(9, 7, 70), building="house"),
    feature("../last", rectangle(10, 6, 90), building="house"),
]


def jobs_of(folder, *features):
    (folder / "map.geojson").write_text(collection(*features))
    return jobs_in(folder / "map.geojson", None, print)


def run(jobs, folder, settings=DRAFT, **options):
    results = run_batch(jobs, folder, settings, **options)
    write_report(results, folder)
    return results


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def street(tmp_path_factory):
    """The jobs, and the results and folder of an undisturbed run on one worker."""
    folder = tmp_path_factory.mktemp("street")
    jobs = jobs_of(folder, *STREET)
    return jobs, run(jobs, folder / "out", workers=1), folder / "out"


def test_every_footprint_gets_a_valid_plan_or_a_reason(street):
    _, results, folder = street
    assert [(result.name, result.status) for result in results] == [
        *(("way-1", "done"), ("way-2", "done"), ("bow-tie", "failed"), ("report-2", "done")),
        *(("shed", "skipped"), ("hut", "failed"), ("WAY-1-2", "done"), ("last", "done")),
    ]
    assert "crosses itself" in results[2].reason
    assert "tagged building=house: storey 1: " in results[5].reason
    for result in results:
        assert check(read_plan(folder / result.files[0])) == [] if result.status == "done" else result.reason
    report = json.loads((folder / "report.json").read_text())
    assert (report["version"], report["counts"]) == (1, {"done": 5, "failed": 2, "skipped": 1})


def test_touching_footprints_get_party_walls_as_high_as_the_neighbour(tmp_path):
    tall = feature("tall", rectangle(8, 8), building_levels=2)
    low = feature("low", [(8.1, 3), (16, 3), (16, 11), (8.1, 11), (8.1, 5)], building_levels=1)
    others = feature("canopy", rectangle(8, 3, 0, -3), building="roof"), feature("apart", rectangle(8, 8, -9))
    first, second, _, apart, _ = jobs_of(tmp_path, tall, low, *others, tall)
    (wall,) = first.brief.storeys[0].party_walls
    assert shapely.LineString(wall).hausdorff_distance(shapely.LineString([(8, 3), (8, 8)])) < 0.001
    assert first.brief.storeys[1].party_walls == apart.brief.storeys[0].party_walls == ()
    assert len(second.brief.storeys[0].party_walls) == 1
    assert shapely.Point(second.place.at).distance(shapely.Point(first.place.at)) == pytest.approx(8.638, abs=0.001)


def test_houses_in_line_on_the_ground_are_in_line_in_the_district(tmp_path):
    near, far = jobs_of(tmp_path, feature("near", rectangle(10, 8)), feature("far", rectangle(10, 8, 30_000)))
    fronts = [shapely.LineString(job.brief.storeys[0].outline[:2]) for job in (near, far)]
    assert not fronts[0].equals_exact(fronts[1], 0.05)
    turned = [shapely.affinity.rotate(front, job.place.turn, (0, 0)) for front, job in zip(fronts, (near, far))]
    assert turned[0].equals_exact(turned[1], 0.001)


def test_a_folder_s_briefs_are_jobs_and_a_bad_one_has_its_reason(tmp_path):
    for name, text in ("good.json", json.dumps(cottage())), ("bad.json", "{"), ("old.plan.json", ""), ("notes.txt", ""):
        (tmp_path / name).write_text(text)
    bad, good = jobs_in(tmp_path, None, print)
    assert (bad.brief, good.name, len(good.brief.storeys)) == (None, "good", 1)
    assert "not valid JSON" in bad.reason


def test_a_killed_worker_changes_nothing_in_the_results(street, tmp_path):
    jobs, _, expected = street
    before, killed = set(multiprocessing.active_children()), []

    def kill_once(result, kept):
        if result.status == "done" and not killed:
            killed.extend(set(multiprocessing.active_children()) - before)
            for worker in killed:
                worker.kill()

    run(jobs, tmp_path, workers=2, watch=kill_once)
    assert len(killed) == 2
    assert contents(tmp_path) == contents(expected)
    assert set(multiprocessing.active_children()) == before


def test_a_building_whose_workers_keep_dying_fails_alone_and_is_not_kept(tmp_path):
    before, given_up = set(multiprocessing.active_children()), threading.Event()

    def kill_workers():
        while not given_up.wait(0.005):
            for worker in set(multiprocessing.active_children()) - before:
                worker.kill()

    def relent(result, kept):
        given_up.set()
        killer.join()

    (killer := threading.Thread(target=kill_workers, daemon=True)).start()
    try:
        first, second = run(jobs_of(tmp_path, *STREET[:2]), tmp_path, workers=1, watch=relent)
    finally:
        given_up.set()
    assert (first.status, second.status) == ("failed", "done")
    assert "its worker died 2 times" in first.reason
    assert [path.name for path in (tmp_path / ".receipts").iterdir()] == ["way-2.json"]


def test_an_interrupted_run_resumes_without_redoing_finished_work(street, tmp_path):
    jobs, _, expected = street

    def interrupt(result, kept):
        if result.name == "report-2":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(jobs, tmp_path, workers=1, watch=interrupt)
    (tmp_path / "way-2.svg").unlink()
    (tmp_path / ".receipts" / "report-2.json").write_text('{"version": 1, "finger')
    stamp, kept_names = (tmp_path / "way-1.plan.json").stat(), []
    run(jobs, tmp_path, workers=1, watch=lambda result, kept: kept_names.extend([result.name] * kept))
    after = (tmp_path / "way-1.plan.json").stat()
    assert (kept_names, after.st_ino, after.st_mtime_ns) == (["way-1"], stamp.st_ino, stamp.st_mtime_ns)
    assert contents(tmp_path) == contents(expected)


def test_other_settings_or_a_time_limit_that_was_hit_make_a_building_be_redone(tmp_path):
    jobs, kept = jobs_of(tmp_path, STREET[0]), []
    for settings in Settings(effort="draft", time_limit=1e-6), DRAFT, DRAFT, Settings(seed=1, effort="draft"):
        run(jobs, tmp_path, settings, watch=lambda result, was_kept: kept.append(was_kept))
    assert kept == [False, False, True, False]
    assert read_plan(tmp_path / "way-1.plan.json").seed == 1


@pytest.mark.parametrize("settings", [Settings(), Settings(solver="grid"), Settings(solver="cpsat")])
def test_receipts_that_were_written_under_the_solvers_former_name_still_match(tmp_path, settings):
    (job,) = jobs_of(tmp_path, STREET[0])
    released = job.brief.model_dump_json(exclude_defaults=True), job.reason, 0, "normal", "cpsat", None, []
    assert job.fingerprint(settings) == hashlib.sha256(repr(released).encode()).hexdigest()
    assert job.fingerprint(settings) != job.fingerprint(Settings(solver="miqp"))


@pytest.fixture
def dask(tmp_path):
    """A scheduler here and two worker processes, all on loopback."""
    from distributed import Client, LocalCluster

    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with ExitStack() as stack:
        address = stack.enter_context(LocalCluster(n_workers=0, **loopback)).scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--host=127.0.0.1", "--nthreads=1"]
        command += ["--no-nanny", "--no-dashboard", "--dashboard-address=127.0.0.1:0", f"--local-directory={tmp_path}"]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        for worker in workers:
            stack.callback(worker.wait)
            stack.callback(worker.kill)
        stack.enter_context(Client(address, set_as_default=False)).wait_for_workers(2, timeout=120)
        yield address, workers


def test_dask_gives_the_same_bytes_even_when_a_worker_is_killed(street, dask, tmp_path):
    (jobs, _, expected), (address, workers) = street, dask

    def kill_one(result, kept):
        if result.status == "done":
            workers[0].kill()

    run(jobs, tmp_path / "out", scheduler=address, watch=kill_one)
    assert workers[0].wait() != 0
    assert contents(tmp_path / "out") == contents(expected)


def test_an_address_that_is_no_scheduler_s_is_explained(street, tmp_path):
    with pytest.raises(BackendError, match="no Dask scheduler answers"):
        run(street[0], tmp_path, scheduler="carrier-pigeon://loft")
