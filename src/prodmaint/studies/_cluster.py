"""Connect to a Dask cluster, having made sure that it runs what we run."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import distributed
from distributed.versions import get_versions

from prodmaint import ProdmaintError
from prodmaint._base import provenance

# Dask's messages change from one release to the next, and so may our results.
_PACKAGES = ["distributed", "dask", "prodmaint"]


def connect(address: str) -> distributed.Client:
    try:
        # On a thread of its own, since a notebook's thread has an event loop already.
        with ThreadPoolExecutor(1) as pool:
            cluster = pool.submit(asyncio.run, _versions(address)).result()
        _compare(address, cluster)
        client = distributed.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ProdmaintError(f"No Dask scheduler answers at {address}: {error}") from None
    _compare_commits(address, client)
    return client


async def _versions(address: str) -> dict[str, Any]:
    """Ask without a client, which cannot even start on a scheduler of another version."""
    security = distributed.Security().get_connection_args("client")
    async with distributed.rpc(address, connection_args=security) as scheduler:
        found = {"the scheduler": await scheduler.versions(packages=_PACKAGES)}
        question = {"op": "versions", "packages": _PACKAGES}
        workers = await scheduler.broadcast(msg=question, on_error="ignore")
    return found | {f"the worker {name}": versions for name, versions in workers.items()}


def _compare(address: str, cluster: dict[str, Any]) -> None:
    here = get_versions(_PACKAGES)["packages"]
    for who, versions in cluster.items():
        for package in _PACKAGES:
            if here[package] and (there := versions["packages"].get(package)) != here[package]:
                has = f"{package} {there}" if there else f"no {package}"
                raise ProdmaintError(
                    f"On the Dask cluster at {address}, {who} has {has}, but this machine has "
                    f"{here[package]}. Install the same version on both."
                )


def _compare_commits(address: str, client: distributed.Client) -> None:
    """One version that ends in .dev covers many commits."""
    here = _base_commit()
    for worker, there in client.run(_base_commit, on_error="ignore").items():
        if here and there and there != here:
            client.close()
            raise ProdmaintError(
                f"On the Dask cluster at {address}, the worker {worker} has prodmaint at commit "
                f"{there[:7]}, but this machine has {here[:7]}. Install the same commit on both."
            )


def _base_commit() -> str | None:
    revision = provenance.revision()
    return revision.commit if revision else None
