"""What `encode` and `decode` return for a folder of shards, and its wording."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from graphcodes._results.result import CodeResult, Details, count, some

if TYPE_CHECKING:
    from graphcodes.codes.coding.shards.folder import Fault


@dataclass(frozen=True)
class Shards(CodeResult):
    """A folder with `shards` files of `shard_bytes` each, which hold `data_bytes` of data.

    `action` is encoded, restored, repaired or checked, and `digest` is the data's XXH128. Each of
    the `faults` that were found has a `file`, a `problem` and a `detail`. `whole` says whether
    every edge has a good shard under its own name, now that the `rewritten` ones are in place.
    After encoding, `rho` is how many failed nodes the shards survive, if that is known.
    """

    code: str
    n: int
    folder: str
    action: str
    shards: int
    shard_bytes: int
    data_bytes: int
    digest: str
    whole: bool = True
    faults: tuple["Fault", ...] = ()
    rewritten: tuple[str, ...] = ()
    rho: int | None = None

    def _headline(self) -> str:
        data, shards = count(self.data_bytes, "byte"), count(self.shards, "shard")
        if self.action == "encoded":
            return f"wrote {data} to {self.folder}, as {shards}"
        if self.action == "restored":
            return f"restored {data} from {self.folder}, and they pass their checksum"
        if self.rewritten:
            return f"repaired {self.folder}: rewrote {len(self.rewritten):,} of its {shards}"
        if self.whole:
            return f"WHOLE: {self.folder} has all its {shards}, and they pass their checksums"
        return f"DAMAGED: {self.folder} needs a repair, but its {data} can be restored"

    def _details(self) -> Details:
        details = [("code", f"{self.code} at n = {self.n}")]
        if self.action == "encoded":
            space = f"{count(self.shard_bytes, 'byte')} each"
            if self.data_bytes:
                ratio = self.shards * self.shard_bytes / self.data_bytes
                space += f"; in all {ratio:,.3f} times the data"
            details.append(("space", space))
        if self.rho is not None:
            details.append(("safe", f"against the failure of any {count(self.rho, 'node')}"))
        return details + fault_lines(self.faults)


def fault_lines(faults: Iterable["Fault"]) -> Details:
    """The missing files share a line. Every other fault has its own."""
    by_problem: dict[str, list[Fault]] = defaultdict(list)
    for fault in faults:
        by_problem[fault.problem].append(fault)
    missing = [fault.file for fault in by_problem.pop("missing", [])]
    lines = [("missing", some(missing, 1000, " "))] if missing else []
    others = (fault for group in by_problem.values() for fault in group)
    return lines + [(fault.problem, f"{fault.file}: {fault.detail}") for fault in others]
