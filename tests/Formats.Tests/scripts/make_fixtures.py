"""Writes one simulated window in every supported form, and lists the forms in fixtures/cases.json.

Needs NumPy, SciPy, h5py, netCDF4 and Octave. The samples are integers, so that every type holds them exactly.
What only MATLAB itself writes is put together in matlab_forms.py.
"""
import json
import os
import subprocess
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import scipy.io
import scipy.sparse

import matlab_forms

SCRIPTS = Path(__file__).resolve().parent
os.chdir(SCRIPTS.parent / "fixtures")
cases = []


def case(file, scale=1, **options):
    """Records that the file, read with these options, gives the window times the scale."""
    cases.append({"file": file, "scale": scale, "options": options})
    return file


def simulate():
    """4 channels x 40 cells of noise and rank-1 clutter, which is 20 dB stronger before cell 10."""
    random = np.random.default_rng(4)
    normal = lambda *shape: random.normal(size=shape) + 1j * random.normal(size=shape)
    clutter = np.exp(0.9j * np.arange(4))[:, None] * normal(1, 40) * np.where(np.arange(40) < 10, 1500, 150)
    return np.round(clutter + 10 * normal(4, 40)) + 0


def records(z, real, imaginary, dtype):
    array = np.zeros(z.shape, dtype)
    array[real], array[imaginary] = z.real, z.imag
    return array


def numpy_forms():
    for version in (1, 2, 3):
        with open(case(f"numpy-v{version}.npy"), "wb") as file:
            np.lib.format.write_array(file, z.astype("<c8"), version=(version, 0))
    np.save(case("numpy-big-fortran.npy"), np.asfortranarray(z.astype(">c16")))
    np.save(case("numpy-transposed.npy", axes="range,channel"), z.T.astype(">c8").copy())
    np.save(case("numpy-iq-last.npy", axes="range,channel,iq"), iq.astype("<i2"))
    np.save(case("numpy-iq-first.npy", axes="iq,channel,range"), np.stack([z.real, z.imag]).astype(">i4"))
    np.save(case("numpy-records.npy"), records(z, "I", "Q", [("Q", "<i2"), ("I", "<i2")]))
    np.save(case("numpy-stacked.npy", reshape="2,-1,2", axes="channel,range,channel"), np.asfortranarray(stacked, "c8"))
    others = {"prf": 1000.0, "axis": np.arange(40), "steering": z[:, 0], "pickled": np.array([{}], dtype=object)}
    np.savez(case("numpy-stored.npz"), z=z.astype("c8"), **others)
    np.savez_compressed(case("numpy-compressed.npz"), z=z, **others)
    np.savez_compressed(case("numpy-parts.npz", variable="I,Q"), I=z.real, Q=z.imag.astype("i2"))
    with open(case("numpy-misnamed.csv"), "wb") as file:
        np.save(file, z.astype("c8"))


def scipy_forms():
    others = {"note": "text", "prf": 1000.0, "sparse": scipy.sparse.eye(3).tocsc()}
    scipy.io.savemat(case("scipy-v4.mat"), {**others, "z": z}, format="4")
    others |= {"mask": np.eye(2) > 0, "cell": np.array([1, "a"], dtype=object), "none": np.zeros((0, 0))}
    scipy.io.savemat(case("scipy-v5.mat"), {**others, "z": z.astype("c8")})
    scipy.io.savemat(case("scipy-v7.mat", variable="data.inner.z"), {**others, "data": {"a": 1, "inner": {"z": z}}}, do_compression=True)
    case("scipy-v7.mat")
    scipy.io.savemat(case("scipy-nd.mat", axes="channel,range,look", slice="...,1"), {"cube": np.dstack([0 * z, z])}, do_compression=True)


def hdf5_forms():
    padded = np.dtype({"names": ["imag", "real"], "formats": ["<i4", "<i4"], "offsets": [0, 8], "itemsize": 16})
    forms = {
        "plain": (z.astype("c8"), {}),
        "big": (z.astype(">c8"), {}),
        "a/b/gzip": (z, dict(chunks=(3, 16), compression="gzip", shuffle=True, fletcher32=True)),
        "lzf": (z, dict(chunks=(4, 20), compression="lzf")),
        "growing": (z.astype("c8"), dict(chunks=(2, 20), maxshape=(None, 40))),
        "re-im": (records(z, "re", "im", [("re", "<i2"), ("im", "<i2")]), {}),
        "real-imag": (records(z, "Real", "Imag", [("Real", ">f4"), ("Imag", ">f4")]), {}),
        "padded": (records(z, "real", "imag", padded), dict(compression="gzip")),
    }
    for name, version in (("h5py-earliest.h5", "earliest"), ("h5py-latest.h5", "latest")):
        with h5py.File(name, "w", libver=version) as file:
            for variable, (data, storage) in forms.items():
                file.create_dataset(variable, data=data, **storage)
                case(name, variable=variable)
            file["iq"] = iq.astype(">i2")
            case(name, variable="/iq", axes="range,channel,iq")
            file.create_dataset("pairs", (40, 4), dtype=("i2", (2,)))[...] = iq.astype("i2")
            case(name, variable="pairs", axes="range,channel,iq")
    with h5py.File(case("h5py-cluttered.h5"), "w", userblock_size=1024, libver="latest") as file:
        file["group/z"] = z.astype("c8")
        file["group/up"], file["group/root"] = file["group"], h5py.SoftLink("/")
        file["dangling"], file["loop"] = h5py.SoftLink("/gone"), h5py.SoftLink("/loop")
        file["elsewhere"] = h5py.ExternalLink("gone.h5", "/x")
        file["note"], file["flag"], file["none"], file["prf"] = "text", True, h5py.Empty("f4"), 1000.0
        file["type"], file["table"] = np.dtype("c8"), np.zeros(2, [("time", "f8"), ("name", "S4")])


def netcdf_forms():
    with netCDF4.Dataset("netcdf4.nc", "w") as file:
        for name, size in (("range", None), ("channel", 4), ("iq", 2)):
            file.createDimension(name, size)
        pair = np.dtype([("r", "f4"), ("i", "f4")])
        file.createVariable("z", file.createCompoundType(pair, "complex"), ("range", "channel"))[:] = records(z.T, "r", "i", pair)
        packed = file.createGroup("sweep").createVariable("packed", "i2", ("range", "channel", "iq"), zlib=True, chunksizes=(16, 4, 2))
        packed.scale_factor, packed.add_offset = np.float32(0.5), 100.0
        packed[:] = iq
        gaps = file.createVariable("gaps", "f4", ("channel", "iq"))
        gaps[0] = [1, 2]
    case("netcdf4.nc", axes="range,channel")
    case("netcdf4.nc", axes="range,channel,iq")


def raw_forms():
    for name, dtype, zero in (("ci16_le", "<i2", 0), ("ci32_be", ">i4", 0), ("cf32_le", "<f4", 0), ("cf64_be", ">f8", 0), ("cu16_le", "<u2", 32768)):
        (iq + zero).astype(dtype).tofile(case(f"raw-{name}.bin", dataType=name, shape="-1,4", axes="range,channel"))
    case("raw-ci16_le.bin", dataType="ri16_le", shape="40x4x2", axes="range,channel,iq")
    samples = iq.astype("<i2").tobytes()
    Path(case("raw-header.bin", dataType="ci16_le", shape="40,4", offset=7, axes="range,channel")).write_bytes(b"HEADER!" + samples)

    def sigmf(name, captures, **fields):
        fields = {f"core:{key}": value for key, value in {"datatype": "ci16_le", "version": "1.2.0", **fields}.items()}
        Path(name).write_text(json.dumps({"global": fields, "captures": captures, "annotations": []}, indent=1) + "\n")

    sigmf(case("pair.sigmf-meta"), [{"core:sample_start": 0}], num_channels=4)
    Path(case("pair.sigmf-data")).write_bytes(samples)
    case("pair")
    captures = [{"core:sample_start": start, "core:header_bytes": 3} for start in (0, 100)]
    sigmf(case("headers.sigmf-meta", shape="-1,4", axes="range,channel"), captures, dataset="headers.dat", trailing_bytes=2)
    Path("headers.dat").write_bytes(b"ONE" + samples[:400] + b"TWO" + samples[400:] + b"..")


def text_forms():
    columns = iq.reshape(40, 8)
    names = [f"ch{channel}_{part}" for channel in range(4) for part in ("re", "im")]
    np.savetxt(case("numpy-spaces.txt"), z, fmt="%.3e", header="Window 1 of 1")
    np.savetxt(case("numpy-commas.csv", scale=0.25), z / 4, fmt="%.6g", delimiter=",")
    np.savetxt(case("numpy-pairs.tsv", axes="range,channel,iq"), columns, fmt="%d", delimiter="\t")
    np.savetxt(case("numpy-named.csv", axes="range,channel"), columns, fmt="%d", delimiter=",", header=",".join(names))
    case("numpy-named.csv", axes="range,channel,iq")
    np.savetxt(case("numpy-halves.txt", axes="range,iq,channel"), np.hstack([z.T.real, z.T.imag]), fmt="%6d")
    rows = [["Window 1"] + [""] * 8, [""] * 9, ["Cell"] + [name.upper() for name in names]]
    rows += [[str(cell)] + [f"{value / 4:g}".replace(".", ",") for value in row] for cell, row in enumerate(columns)]
    text = "".join(";".join(row) + "\r\n" for row in rows)
    Path(case("spreadsheet-utf16.csv", scale=0.25, axes="range,channel")).write_bytes(text.encode("utf-16"))


def octave_forms():
    subprocess.run(["octave", "--quiet", "--no-window-system", str(SCRIPTS / "octave_forms.m")], check=True)
    for name in ("v4.mat", "v6.mat", "v7.mat", "hdf5.h5", "text.mat", "commas.csv", "tabs.tsv", "spaces.txt"):
        case(f"octave-{name}")
    for name in ("nested.mat", "nested.h5"):
        case(f"octave-{name}", variable="s.cube", axes="channel,range,look", slice=":,:,-1")
    case("octave-nested.mat", variable="runs(2).z")
    case("octave-nested.mat", variable="c{2}")
    case("octave-text.mat", variable="parts", axes="channel,range,iq")


z = simulate()
iq = np.dstack([z.T.real, z.T.imag])
stacked = z.reshape(2, 2, 40).transpose(0, 2, 1).reshape(80, 2)
np.savetxt("window.txt", iq.reshape(-1, 2), fmt="%d")
for write in (numpy_forms, scipy_forms, hdf5_forms, netcdf_forms, raw_forms, text_forms, octave_forms):
    write()
matlab_forms.write(z, case)
Path("cases.json").write_text("[\n" + ",\n".join(json.dumps(entry) for entry in cases) + "\n]\n")
