import os
import subprocess
import sys

import pytest

from gme_core.samplers.operators import simd, simd_llvm

EVERY_KERNEL = """
import numpy as np
from scipy import sparse
from gme_core.samplers.operators import lookup_kernels, products
from gme_core.spectral.filter_kernel import recur

random, close = np.random.default_rng(0), np.testing.assert_allclose
matrix = sparse.random_array((30, 30), density=0.3, format="csr", rng=random)
block, other = random.random((2, 30, 16), np.float32)
close(products.sparse_times(matrix, block, minus=other.copy()), matrix @ block - other, atol=1e-5)
products._PAIR_WORTH_COMPILING = 0
close(products.sparse_times(matrix, block[:, :2].astype(float)), matrix @ block[:, :2])
codes, values, out = random.integers(5, size=(30, 30), dtype=np.uint8), random.random(5, np.float32), other.copy()
lookup_kernels.times_block(0, 30, codes, values, block, out)
close(out, other + values[codes] @ block, rtol=1e-5)
out = other.copy()
recur(0, 30, (1.0, 2.0, 3.0), np.full(30, 4.0), block, block, out)
close(out, 6 * block + 3 * other, rtol=1e-5)
"""


def test_the_quick_operations_work_with_the_installed_numba():
    assert simd.add_scaled is simd_llvm.add_scaled


@pytest.mark.slow
@pytest.mark.parametrize(
    "change",
    ["import numba.extending; del numba.extending.register_model", "del llvmlite.ir.VectorType"],
    ids=["on import", "on compiling"],
)
def test_products_stay_right_when_numbas_internals_change(change, tmp_path):
    script = f"import llvmlite.ir, numba\nnumba.njit(lambda: 0)()\n{change}\n{EVERY_KERNEL}"
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    run = subprocess.run([sys.executable, "-c", script], env=variables, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert run.stderr.count("slower ones serve") == 1
