"""The CPU that kernels are compiled for."""

import os
from typing import Any


def processor() -> tuple[str, str]:
    """The CPU's name and features for LLVM: this CPU, unless numba's variables ask for less.

    What this CPU lacks is always switched off, so that no setting leads to an illegal instruction.
    Only on x86 does LLVM list that. Elsewhere the name is not used, since it implies features that
    the system may hide, such as SVE on ARM (llvm-project issue 130509).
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
    if not llvm.get_process_triple().startswith("x86"):
        return "generic", ",".join(each for each in host.split(",") if each in asked)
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
