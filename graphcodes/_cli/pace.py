"""An estimate of the time left, from the pace of the work so far."""

from graphcodes.codes.base.wording import duration

_SAMPLE_SECONDS = 2  # a shorter run says too little about the pace


class Pace:
    """The clock starts anew with each label, and whenever the count goes back."""

    def __init__(self) -> None:
        self._work: tuple[str, int] | None = None
        self._start, self._first, self._last = 0.0, 0, 0

    def elapsed(self, now: float) -> float:
        return now - self._start

    def time_left(self, label: str, done: int, total: int, now: float) -> str:
        """Empty until there is an estimate.

        >>> pace = Pace()
        >>> [pace.time_left("rank", done, 1000, now) for done, now in ((0, 50), (10, 60))]
        ['', 'about 16 minutes left']
        """
        if (label, total) != self._work or done < self._last:
            self._work, self._start, self._first = (label, total), now, done
        self._last = done
        if self.elapsed(now) < _SAMPLE_SECONDS or done == self._first:
            return ""
        rounds = min((total - done) * 1000 // (done - self._first), 10**18) / 1000
        return f"about {duration(rounds * self.elapsed(now))} left"
