"""Writes the window of make_fixtures.py as recorders and analysts tend to keep data, and lists the files in fixtures/habits.json.

Needs NumPy, SciPy, h5py and netCDF4.
"""
import gzip
import io
import json
import os
import tarfile
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import scipy.io

import matlab_forms

os.chdir(Path(__file__).resolve().parent.parent / "fixtures")
iq = np.loadtxt("window.txt").reshape(40, 4, 2)
z = (iq[..., 0] + 1j * iq[..., 1]).T
chirp = np.exp(0.1j * np.arange(12) ** 2)
cases = []


def case(file, warning=None, **options):
    cases.append({"file": file, "scale": 1, "options": options, "warning": warning})
    return file


def cell(items):
    array = np.empty(len(items), object)
    for index, item in enumerate(items):
        array[index] = item
    return array


def stacks():
    pulses = np.array([(1e-3 * k, row, row.real, row.imag) for k, row in enumerate(z)], [(name, object) for name in ("time", "iq", "I", "Q")])
    scipy.io.savemat(case("habit-cells.mat"), {"pulses": cell(list(z))}, oned_as="column")
    case("habit-cells.mat", variable="pulses")
    scipy.io.savemat(case("habit-structs.mat", variable="pulse.iq"), {"pulse": pulses, "halves": cell([z[:2], z[2:]])}, do_compression=True)
    case("habit-structs.mat", variable="pulse.I,pulse.Q")
    case("habit-structs.mat", variable="halves")
    np.savez_compressed("habit-polarised.npz", HH=z[:2].T, VV=z[2:].T, a_re=z[:2].real, a_im=z[:2].imag, b_re=z[2:].real, b_im=z[2:].imag)
    case("habit-polarised.npz", variable="HH+VV", axes="range,channel")
    case("habit-polarised.npz", variable="HH+VV", axes="channel,range,channel")
    case("habit-polarised.npz", variable="a_re,a_im+b_re,b_im")
    with h5py.File(case("habit-cells-v7.3.mat", variable="pulses"), "w", userblock_size=512) as file:
        rows = [file.create_dataset(f"#refs#/{k}", data=row[:, None].astype("c8").view([("real", "f4"), ("imag", "f4")])) for k, row in enumerate(z)]
        file.create_dataset("pulses", data=np.array([[row.ref] for row in rows], h5py.ref_dtype)).attrs["MATLAB_class"] = np.bytes_("cell")
    with open("habit-cells-v7.3.mat", "r+b") as file:
        file.write(matlab_forms.header(b"MATLAB 7.0 MAT-file", "<", 0x200))


def records():
    pulses = np.zeros(4, np.dtype([("flag", "u1"), ("time", "M8[ms]"), ("name", "U3"), ("iq", ">c8", (40,))], align=True))
    pulses["iq"] = z
    np.save(case("habit-records.npy", variable="iq"), pulses)
    samples = np.zeros((4, 40), [("time", "f8"), ("I", "i2"), ("Q", "i2")], order="F")
    samples["I"], samples["Q"] = z.real, z.imag
    np.save(case("habit-samples.npy"), samples)
    with h5py.File(case("habit-records.h5", variable="pulse.iq"), "w") as file:
        file.create_dataset("pulse", data=pulses[["flag", "iq"]].astype([("flag", "u1"), ("iq", "c8", (40,))]), compression="gzip", chunks=(3,))


def parts():
    np.savez_compressed(case("habit-chirp.npz"), x_re=z.real, x_im=z.imag, chirp=chirp)
    for dtype, zero in (("u2", 32768), (">u2", 8192), ("f4", 8192)):
        np.save(case(f"habit-offset-{zero}-{dtype[-2:]}.npy", f"offset of {zero}", axes="range,channel,iq"), (iq + zero).astype(dtype))


def recorders():
    with open(case("habit-appended.npy", "4 arrays.*last 9 bytes"), "wb") as file:
        for row in z.astype("c8"):
            np.save(file, row)
        file.write(b"\x93NUMPY\x01\x00v")
    with open(case("habit-unequal.npy", "are not read"), "wb") as file:
        np.save(file, z.astype("c8"))
        np.save(file, z[:1].astype("c8"))
    with h5py.File(case("habit-preallocated.h5", "Only 1 x 4 x 40 of", axes="look,channel,range"), "w") as file:
        file.create_dataset("iq", (10**7, 4, 40), "c8", chunks=(1, 4, 40), compression="gzip")[0] = z
    case("habit-preallocated.h5", axes="look,channel,range", slice="0")
    with h5py.File(case("habit-external.h5"), "w") as file:
        file.create_dataset("iq", data=z.astype("c8"), external=[("habit-external.0", 16, 500), ("habit-external.1", 0, h5py.h5f.UNLIMITED)])
    samples = iq.astype("<i2").tobytes()
    Path(case("habit-stopped.bin", "last 101 bytes", dataType="ci16_le", shape="-1,40,4", axes="look,range,channel")).write_bytes(samples + samples[:101])
    with netCDF4.Dataset(case("habit-classic.nc", axes="range,channel"), "w", format="NETCDF3_CLASSIC") as file:
        file.createDimension("range", None)
        file.createDimension("channel", 4)
        for name, values in (("I", iq[..., 0]), ("Q", iq[..., 1])):
            file.createVariable(name, "i2", ("range", "channel"))[:] = values


def packed():
    for name in ("numpy-v1.npy", "numpy-spaces.txt"):
        content = Path(name).read_bytes()
        Path(case(f"habit-{name}.gz")).write_bytes(gzip.compress(content[:500], mtime=0) + gzip.compress(content[500:], mtime=0))
    Path(case("habit-raw.gz", dataType="ci16_le", shape="-1,4", axes="range,channel")).write_bytes(gzip.compress(Path("raw-ci16_le.bin").read_bytes(), mtime=0))
    with tarfile.open(case("habit-archive.sigmf"), "w") as archive:
        for name in ("pair.sigmf-data", "pair.sigmf-meta"):
            content, entry = Path(name).read_bytes(), tarfile.TarInfo(f"größe/{name}")
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    Path(case("habit-archive.sigmf.gz")).write_bytes(gzip.compress(Path("habit-archive.sigmf").read_bytes(), mtime=0))


for write in (stacks, records, parts, recorders, packed):
    write()
Path("habits.json").write_text("[\n" + ",\n".join(json.dumps(entry) for entry in cases) + "\n]\n")
