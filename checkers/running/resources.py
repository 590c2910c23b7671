"""What a job may use: cores, a cluster, and a way to report."""

from dataclasses import dataclass

from graphcodes.checkers.running.pools import Inline, Pool, Threads
from graphcodes.codes.base.clock import Progress, silent


@dataclass(frozen=True)
class Resources:
    jobs: int = 1
    cluster: Pool | None = None
    progress: Progress = silent

    def pool(self, compiled: bool) -> Pool:
        """For the rank engine. Only a kernel releases the GIL, and so gains from threads."""
        return self.cluster or (Threads(self.jobs) if compiled else Inline())
