import os
import shutil

import pytest

# In CI nothing with this mark is skipped: a missing Coq is a failure.
needs_coq = pytest.mark.skipif(
    not shutil.which("coqc") and not os.environ.get("GRAPHCODES_NEEDS_COQ"), reason="needs Coq"
)
