"""BLAS threading."""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any

import scipy.linalg  # noqa: F401  (loads scipy's own BLAS before the controller looks)
from threadpoolctl import ThreadpoolController


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()


def one_blas_thread() -> AbstractContextManager[Any]:
    """The matrices here are small; BLAS threads spend longer waiting than they save."""
    return _controller().limit(limits=1, user_api="blas")
