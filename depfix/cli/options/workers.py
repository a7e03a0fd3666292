"""The options that spread a run over cores or a cluster."""

import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import Annotated

from depfix.cli.options.common import in_panel
from depfix.core.errors import DepfixError
from depfix.jobs.pools import Cluster, Crew, Processes

_speed = in_panel("Speed")


@dataclass
class Workers:
    jobs: Annotated[
        int, _speed("Edit in this many processes; 0 is one a core.", "--jobs", "-j")
    ] = 1
    cluster: Annotated[
        str | None, _speed("Edit on the workers of the Dask scheduler at this address.")
    ] = None

    @contextmanager
    def crew(self) -> Iterator[Crew | None]:
        """Give None where this process is to do the work."""
        if self.jobs < 0 or (self.cluster and self.jobs != 1):
            raise DepfixError("give --jobs a number from 0, or else give --cluster.")
        if self.cluster or self.jobs != 1:
            size = self.jobs or os.cpu_count() or 1
            with closing(Cluster(self.cluster) if self.cluster else Processes(size)) as crew:
                yield crew
        else:
            yield None
