"""Large MATLAB files, and what is said when one cannot be read."""

import io
import os
import signal
import struct
import zlib

import numpy as np
import pytest
from scipy import io as scipy_io
from scipy import sparse

from linkedcluster.core import Code, InputError
from linkedcluster.core.formats import matlab

H = np.array([[1, 1, 0], [0, 1, 1]])


def saved(variables, **options):
    scipy_io.savemat(buffer := io.BytesIO(), variables, **options)
    return buffer.getvalue()


@pytest.mark.parametrize("as_saved", [sparse.csc_array, np.asarray])
def test_a_sparse_model_of_250000_errors(from_text, as_saved):
    n = 250_000
    chain = sparse.eye_array(n - 1, n) + sparse.eye_array(n - 1, n, k=1)
    code = from_text(saved({"H": chain.tocsc(), "L": as_saved(np.eye(1, n))}))
    assert (code.kind, code.n, code.matrices["H"].nnz) == ("detector-model", n, 2 * n - 2)


@pytest.mark.parametrize("is_compressed", [False, True])
def test_a_long_variable_is_refused_only_if_it_is_needed(from_text, is_compressed):
    long = np.zeros((600_000, 1))
    code = from_text(saved({"samples": long, "H": H}, do_compression=is_compressed))
    assert (code.fingerprint, code.notes[1]) == (Code.classical(H).fingerprint, "It was read from H, not 'samples'.")
    with pytest.raises(InputError, match="past the limit"):
        from_text(saved({"H": long}, do_compression=is_compressed))
    with pytest.raises(InputError, match="Name them so"):
        from_text(saved({"first": long, "second": H}, do_compression=is_compressed))


def test_a_variable_that_unpacks_past_the_limit(from_text):
    size = 2**28 + 2**20
    start = struct.pack("<10I", 14, size + 48, 6, 8, 9, 0, 5, 8, 2**10, size >> 10)
    start += struct.pack("<HH4sII", 1, 1, b"G", 2, size)
    stream = zlib.compressobj(1)
    packed = b"".join(map(stream.compress, [start, *[bytes(2**20)] * (size >> 20)])) + stream.flush()
    variable = struct.pack("<II", 15, len(packed)) + packed
    assert from_text(saved({"H": H}) + variable).fingerprint == Code.classical(H).fingerprint
    with pytest.raises(InputError, match="'G' unpacks to more than the limit"):
        from_text(saved({}) + variable)


@pytest.mark.parametrize(
    ("failure", "message"),
    [
        ((bytearray, 2**60), "want of memory"),
        ((signal.raise_signal, signal.SIGKILL), "want of memory"),
        ((os.abort,), "damaged"),
        ((int, "x"), "damaged"),
    ],
)
def test_want_of_memory_is_not_damage(failure, message):
    with pytest.raises(InputError, match=message):
        matlab._apart(*failure)
