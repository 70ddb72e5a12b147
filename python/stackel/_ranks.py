"""An mpi4py communicator, or a process on its own."""

import importlib
from collections.abc import Callable
from typing import Any, TypeVar

from ._library import decoded, load
from .errors import InputError

Value = TypeVar("Value")


def _check_library(mpi: Any) -> None:
    """The handles of one MPI mean nothing to another."""
    own, vendor = load().stackel_mpi(), mpi.get_vendor()[0]
    remedy = "install stackel from source where that MPI's mpicc and hwloc are found"
    if not own:
        raise InputError(f"comm has several ranks, but this Stackel was built without MPI; {remedy}")
    if (own == b"Open MPI") != (vendor == "Open MPI"):
        raise InputError(f"mpi4py uses {vendor}, but this Stackel was built with {decoded(own)}; {remedy}")


class Ranks:
    def __init__(self, comm: Any) -> None:
        self.comm: Any = None
        self.address: int | None = None
        self.is_master = self.allows_thread = True
        if comm is None:
            return
        if not hasattr(comm, "Get_size"):
            raise TypeError(f"comm takes an mpi4py communicator, not {comm!r:.60}")
        mpi = importlib.import_module("mpi4py.MPI")
        if not isinstance(comm, mpi.Intracomm) or comm == mpi.COMM_NULL:
            raise InputError("comm must be an intracommunicator that this process is in")
        if comm.Get_size() > 1:
            _check_library(mpi)
            self.comm, self.address, self.is_master = comm, mpi._addressof(comm), comm.Get_rank() == 0
            self.allows_thread = mpi.Query_thread() >= mpi.THREAD_SERIALIZED

    def together(self, step: Callable[[], Value]) -> Value:
        """If the step fails on one rank it fails on all, so that none is left waiting."""
        if self.comm is None:
            return step()
        try:
            value = step()
        except BaseException as error:
            self.comm.allgather(str(error) or type(error).__name__)
            raise
        for rank, cause in enumerate(self.comm.allgather(None)):
            if cause:
                raise InputError(f"on rank {rank}: {cause}")
        return value

    def from_master(self, value: Value) -> Value:
        return value if self.comm is None else self.comm.bcast(value)
