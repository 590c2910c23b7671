import os
import shutil

import pytest

# In CI nothing is skipped: a missing Coq is a failure.
_MAY_SKIP = not shutil.which("coqc") and not os.environ.get("GRAPHCODES_NEEDS_COQ")


def needs_coq(test):
    """Coq takes seconds to load its libraries, so such a test is also slow."""
    return pytest.mark.slow(pytest.mark.skipif(_MAY_SKIP, reason="needs Coq")(test))
