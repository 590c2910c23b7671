"""What a job may use: cores, a cluster, and a way to report."""

from dataclasses import dataclass

from graphcodes.checkers.running.pools import Pool
from graphcodes.codes.base.progress import Progress, silent


@dataclass(frozen=True)
class Resources:
    jobs: int = 1
    cluster: Pool | None = None
    progress: Progress = silent
