"""Writes fixtures/digests.tsv: for each numeric array of the public recordings, its shape and a hash of the values that
NumPy, SciPy or h5py give. The recordings are found through CLUTTER_TEST_DATA, and are not part of the repository.
"""
import hashlib
import os
from pathlib import Path

import h5py
import numpy as np
import scipy.io


def matlab(name, value):
    if value.dtype.names:
        for field in value.dtype.names:
            yield from matlab(f"{name}.{field}", value[field].item())
    else:
        yield name, value


def hdf5(path):
    file, names = h5py.File(path), []
    file.visit(names.append)
    for name in names:
        item = file[name]
        if isinstance(item, h5py.Dataset) and item.attrs.get("MATLAB_class") != b"char" and "MATLAB_empty" not in item.attrs:
            value = np.asarray(item[()])
            value = value.view("c16") if value.dtype.names == ("real", "imag") else value
            yield name, value.T if path.suffix == ".mat" else value


def arrays(path):
    if path.suffix == ".npy":
        return [("", np.load(path))]
    if h5py.is_hdf5(path):
        return hdf5(path)
    return [leaf for name, value in scipy.io.loadmat(path).items() if not name.startswith("__") for leaf in matlab(name, value)]


root = Path(os.environ["CLUTTER_TEST_DATA"])
with open(Path(__file__).resolve().parent.parent / "fixtures" / "digests.tsv", "w") as table:
    for path in sorted([*root.glob("formats/*"), *root.glob("measured/*")]):
        for name, value in arrays(path):
            if value.dtype.kind in "cfiu" and value.size:
                digest = hashlib.sha256(value.astype("<c16" if value.dtype.kind == "c" else "<f8").tobytes("C")).hexdigest()
                print(path.relative_to(root), name, ",".join(map(str, value.shape)), digest[:16], sep="\t", file=table)
