"""The CPU that kernels are compiled for."""

import os
from typing import Any


def processor() -> tuple[str, str]:
    """The CPU's name and features for LLVM: this CPU, unless numba's variables ask for less.

    What this CPU lacks is always switched off, so that no setting leads to an illegal instruction.
    """
    import llvmlite.binding as llvm

    if os.environ.get("NUMBA_ENABLE_AVX", "").strip() == "0":
        return "generic", ""
    try:
        host = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot read the features on every system
        host = ""
    name = os.environ.get("NUMBA_CPU_NAME")
    asked = os.environ.get("NUMBA_CPU_FEATURES", "" if name else host).split(",")
    lacking = [feature for feature in host.split(",") if feature.startswith("-")]
    kept = [feature for feature in asked if feature and "-" + feature[1:] not in lacking]
    return name or llvm.get_host_cpu_name(), ",".join(kept + lacking)


def target_machine() -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    cpu, features = processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(cpu, features, opt=3, codemodel="jitdefault", jit=True)
