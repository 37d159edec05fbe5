"""MAT-files that SciPy and Octave read but do not write, put together as MathWorks' "MAT-File Format" describes them."""
import struct
import zlib
from pathlib import Path

import h5py
import numpy as np
import scipy.io

DOUBLE_CLASS, INT16_CLASS, COMPLEX_FLAG = 6, 10, 0x800
TYPES = {"i1": 1, "i2": 3, "i4": 5, "u4": 6}


def header(text, order, version):
    return text.ljust(116) + bytes(8) + struct.pack(order + "HH", version, 0x4D49)


def level5(z, order, array_class, compressed):
    def element(code, data):
        if len(data) <= 4:
            return struct.pack(order + "I", len(data) << 16 | code) + data.ljust(4, b"\0")
        return struct.pack(order + "II", code, len(data)) + data + bytes(-len(data) % 8)

    def numbers(values, dtype):
        return element(TYPES[dtype], np.asarray(values).astype(order + dtype).tobytes("F"))

    parts = numbers(z.real, "i2") + numbers(z.imag, "i4" if array_class == DOUBLE_CLASS else "i2")
    matrix = element(14, numbers([array_class | COMPLEX_FLAG, 0], "u4") + numbers(z.shape, "i4") + element(1, b"z") + parts)
    if compressed:
        deflated = zlib.compress(matrix)
        matrix = struct.pack(order + "II", 15, len(deflated)) + deflated
    return header(b"MATLAB 5.0 MAT-file", order, 0x100) + matrix


def level4(z):
    parts = z.real.astype(">i2").tobytes("F") + z.imag.astype(">i2").tobytes("F")
    return struct.pack(">5i", 1030, *z.shape, 1, 2) + b"z\0" + parts


def version73(name, z):
    def tagged(item, matlab_class):
        item.attrs["MATLAB_class"] = np.bytes_(matlab_class)
        return item

    def put(group, variable, values, dtype, matlab_class):
        pairs = np.zeros(values.T.shape, [("real", dtype), ("imag", dtype)])
        pairs["real"], pairs["imag"] = values.T.real, values.T.imag
        return tagged(group.create_dataset(variable, data=pairs, compression="gzip"), matlab_class)

    with h5py.File(name, "w", userblock_size=512) as file:
        put(file, "z", z, "f8", "double")
        put(tagged(file.create_group("s"), "struct"), "cube", np.dstack([0 * z, z]), "i2", "int16")
        text = tagged(file.create_dataset("#refs#/a", data=np.array([[104], [105]], "u2")), "char")
        references = np.array([[text.ref], [put(file["#refs#"], "b", z, "f4", "single").ref]], h5py.ref_dtype)
        tagged(file.create_dataset("c", data=references), "cell")
        tagged(file.create_group("runs"), "struct")["z"] = references
        tagged(file.create_dataset("none", data=np.zeros(2, "u8")), "double").attrs["MATLAB_empty"] = np.uint8(1)
    with open(name, "r+b") as file:
        file.write(header(b"MATLAB 7.3 MAT-file", "<", 0x200))


def write(z, case):
    for name, content in {
        "matlab-v4-big.mat": level4(z),
        "matlab-v6-big-narrowed.mat": level5(z, ">", DOUBLE_CLASS, compressed=False),
        "matlab-v7-int16.mat": level5(z, "<", INT16_CLASS, compressed=True),
    }.items():
        Path(case(name)).write_bytes(content)
        assert np.array_equal(scipy.io.loadmat(name)["z"], z)

    version73("matlab-v7.3.mat", z)
    for variable in ("z", "c{2}", "runs(2).z"):
        case("matlab-v7.3.mat", variable=variable)
    case("matlab-v7.3.mat", variable="s.cube", axes="channel,range,look", slice=":,:,1")
