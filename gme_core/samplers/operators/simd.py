"""Sixteen neighbouring numbers of an array's row as one value in compiled code.

The quick operations rest on numba's internals. Where those have changed, plain ones give the same results.
"""

import logging
from types import ModuleType

from gme_core.samplers.operators import simd_plain


def _working_operations() -> ModuleType:
    try:
        from gme_core.samplers.operators import simd_llvm

        simd_llvm.check()
    except Exception as error:  # changed internals may raise anything, on import or only when compiled
        logging.getLogger("gme").warning(
            "The quick matrix products do not work with this numba (%s), so slower ones serve; "
            "reinstall gme-explorer to get a numba that fits.",
            type(error).__name__,
        )
        return simd_plain
    return simd_llvm


LANES, _chosen = simd_plain.LANES, _working_operations()
no_lanes, load, load_pair, store = _chosen.no_lanes, _chosen.load, _chosen.load_pair, _chosen.store
add_scaled, prefetch = _chosen.add_scaled, _chosen.prefetch
