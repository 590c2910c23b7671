"""What `encode` and `decode` return for a folder of shards."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from graphcodes._results.code_result import CodeResult
from graphcodes._results.result import OK, REFUTED, Details
from graphcodes.codes.base.wording import count, some
from graphcodes.codes.coding.shards.folder import Fault
from graphcodes.codes.coding.shards.repair import Change
from graphcodes.codes.graphs.topology import nouns_of


@dataclass(frozen=True, kw_only=True, repr=False)
class Shards(CodeResult):
    """A folder with `shards` files of `shard_bytes` each, which hold `data_bytes` of data.

    `action` is encoded, restored, repaired or checked, and `digest` is the data's XXH128. Each of
    the `faults` that were found has a `file`, a `problem` and a `detail`. `whole` says whether
    every edge has a good shard under its own name, and no folder is `fatal`: one of several, whose
    loss alone would lose the data. `folder` is the first that was named, and `folders` are those in
    which `decode` found the shards.

    After a repair, `whole` is what reading the shards back showed. The `rewritten` shards were put
    right, and the faults that are `left` were not. Each of the `changes` to the disks has a `file`,
    an `action` and a `detail`.
    After encoding, `rho` is how many failed nodes the shards survive.
    """

    folder: str
    action: str
    shards: int
    shard_bytes: int
    data_bytes: int
    digest: str
    whole: bool = True
    faults: tuple[Fault, ...] = ()
    rewritten: tuple[str, ...] = ()
    rho: int | None = None
    changes: tuple[Change, ...] = ()
    left: tuple[Fault, ...] = ()
    folders: tuple[str, ...] = ()
    fatal: tuple[str, ...] = ()

    @property
    def _repair_failed(self) -> bool:
        return bool(self.left or (self.changes and not self.whole))

    @property
    def _status(self) -> int:
        is_restored = self.action == "restored" and not self._repair_failed
        return OK if self.whole or is_restored else REFUTED

    def _headline(self) -> str:
        data, shards = count(self.data_bytes, "byte"), count(self.shards, "shard")
        where, *others = self.folders or [self.folder]
        if others:
            where = f"the set in {len(self.folders):,} folders"
        if self.action == "encoded":
            return f"wrote {data} to {where}, as {shards}"
        if self.fatal and self.action != "restored":
            return (
                f"UNSAFE: {where} has all its {shards}, but would not survive the loss of a folder"
            )
        if self._repair_failed:
            return f"DAMAGED: {where} could not be made whole, but its {data} can be restored"
        if self.action == "restored":
            return f"restored {data} from {where}, and they pass their checksum"
        if self.rewritten:
            done = Counter(change.action for change in self.changes)
            moved = f", and moved {done['moved']:,}" if done["moved"] else ""
            return f"repaired {where}: rewrote {done['written']:,} of its {shards}{moved}"
        if self.whole:
            return f"WHOLE: {where} has all its {shards}, and they pass their checksums"
        return f"DAMAGED: {where} needs a repair, but its {data} can be restored"

    def _details(self) -> Details:
        details = [("code", self._subject), ("digest", self.digest)]
        if self.action == "encoded":
            space = f"{count(self.shard_bytes, 'byte')} each"
            if self.data_bytes:
                ratio = self.shards * self.shard_bytes / self.data_bytes
                space += f"; in all {ratio:,.3f} times the data"
            details.append(("space", space))
        if self.rho is not None:
            nodes = count(self.rho, nouns_of(self._graph).node)
            details.append(("safe", f"against the failure of any {nodes}"))
        details += fault_lines(self.faults) + _change_lines(self.changes)
        details += [("still bad", text) for _, text in fault_lines(self.left)]
        if any(fault.problem == "missing" for fault in self.left):
            details.append(("next", "mount the disk and repeat, or give --into a new folder"))
        details += [("fatal", f"the data is lost if {folder} is") for folder in self.fatal]
        return details


def fault_lines(faults: Iterable[Fault]) -> Details:
    """The files that are just missing share a line. Every other fault has its own."""
    by_problem: dict[str, list[Fault]] = defaultdict(list)
    for fault in faults:
        by_problem[fault.problem if fault.detail else ""].append(fault)
    missing = [fault.file for fault in by_problem.pop("", [])]
    lines = [("missing", some(missing, 1000, " "))] if missing else []
    others = (fault for group in by_problem.values() for fault in group)
    return lines + [(fault.problem, f"{fault.file}: {fault.detail}") for fault in others]


def _change_lines(changes: Iterable[Change]) -> Details:
    """The files of which the same is said share a line, which is never cut short."""
    files: dict[tuple[str, str], list[str]] = defaultdict(list)
    for change in changes:
        files[change.action, change.detail].append(change.file)
    return [
        (action, " ".join(names) + (f": {detail}" if detail else ""))
        for (action, detail), names in files.items()
    ]
