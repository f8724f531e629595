import json
import os
import signal
import time

import pytest
from distributed import Client, LocalCluster

import gme_core as gme
from gme_core.cli.main import main
from gme_core.runtime.parallel import each_of, on_cluster
from gme_core.runtime.progress import Reporter

pytestmark = pytest.mark.xdist_group("dask")


@pytest.fixture(scope="module")
def address():
    settings = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    with LocalCluster(n_workers=2, **settings) as cluster:
        yield cluster.scheduler_address


@pytest.mark.slow
@pytest.mark.parametrize(
    "command", ["sweep karate --values 1,2,3,4,8", "evaluate karate --train 0.3 --splits 4", "analyze wine"]
)
def test_a_cluster_gives_what_threads_give(address, command, capsys):
    def jobs_done():
        with Client(address) as client:
            return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())

    results, before = [], jobs_done()
    for flags in ([], ["--scheduler", address]):
        assert main([*command.split(), "--json", *flags]) == 0
        results.append(json.loads(capsys.readouterr().out) | {"seconds": 0})
    assert results[0] == results[1]
    assert jobs_done() > before


@pytest.mark.slow
def test_a_worker_that_stops_midway_loses_nothing(address, tmp_path):
    def square(number, _):
        if number == 5 and not (stopped := tmp_path / "stopped").exists():
            stopped.write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)
        time.sleep(0.1)
        return number**2, os.getpid()

    with on_cluster(address):
        squares, workers = zip(*each_of(square, range(12), "Squaring", Reporter()), strict=True)
    assert squares == tuple(number**2 for number in range(12))
    assert int((tmp_path / "stopped").read_text()) not in (os.getpid(), workers[5])


def test_raising_from_the_listener_stops_the_threads():
    started = []

    def endless(number, reporter):
        started.append(number)
        while True:
            reporter.step("Working")
            time.sleep(0.01)

    def impatient(_):
        raise gme.InputError("stop")

    with pytest.raises(gme.InputError, match="stop"):
        each_of(endless, range(50), "Working", Reporter(impatient))
    assert len(started) <= 8
