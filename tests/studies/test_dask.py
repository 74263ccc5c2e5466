import os
import socket
import sys
from pathlib import Path

import cloudpickle
import dask
import pytest
from distributed import LocalCluster

from prodmaint import ProdmaintError, studies
from prodmaint._base import provenance

pytestmark = pytest.mark.slow


def square(base, fuse=None):
    """End this worker's process if the fuse is still there."""
    if fuse and Path(fuse).exists():
        Path(fuse).unlink()
        os._exit(1)
    return base**2


def inverse(base):
    return 1 / base


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    # Workers need not be able to import a test module, so its functions go by value.
    cloudpickle.register_pickle_by_value(sys.modules[__name__])
    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path_factory.mktemp("dask")),
    ) as cluster:
        yield cluster


def test_a_worker_lost_midway_costs_no_result(cluster, tmp_path):
    fuse = tmp_path / "fuse"
    fuse.touch()
    tasks = {str(base): {"base": base} for base in range(20)}
    tasks["10"]["fuse"] = str(fuse)
    before = set(cluster.scheduler.workers)
    results = studies.run(
        square, tasks, checkpoints=tmp_path / "kept", scheduler=cluster.scheduler_address
    )
    assert not fuse.exists()
    assert len(before - set(cluster.scheduler.workers)) == 1
    assert list(results.items()) == [(str(base), base**2) for base in range(20)]
    assert len(list((tmp_path / "kept").iterdir())) == 20


def test_an_error_on_a_worker_comes_back_with_the_name_of_its_task(cluster):
    with pytest.raises(ZeroDivisionError) as caught:
        studies.run(inverse, {"zero": {"base": 0}}, scheduler=cluster.scheduler_address)
    assert "In task 'zero'." in caught.value.__notes__


def test_a_scheduler_that_does_not_answer_is_an_error():
    with socket.socket() as silent, dask.config.set({"distributed.comm.timeouts.connect": "0.3s"}):
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(ProdmaintError, match="No Dask scheduler answers at tcp"):
            studies.run(inverse, {"one": {"base": 1}}, scheduler=address)


@pytest.mark.skipif(not provenance.revision(), reason="the workers do not know their commit")
def test_a_worker_at_another_commit_is_refused(cluster, monkeypatch):
    theirs = provenance.revision()
    monkeypatch.setattr(provenance, "revision", lambda: theirs._replace(commit="0" * 40))
    with pytest.raises(
        ProdmaintError, match=f"commit {theirs.commit[:7]}, but this machine has 0000000"
    ):
        studies.run(inverse, {"one": {"base": 1}}, scheduler=cluster.scheduler_address)
