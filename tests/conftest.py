import os

import pytest

from kit import LIBRARY

os.environ["ROPEWALK_LIBRARY"] = str(LIBRARY)
os.environ["MPLBACKEND"] = "agg"
pytest.register_assert_rewrite("calls")
