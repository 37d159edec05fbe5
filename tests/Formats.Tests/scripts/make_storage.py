"""Writes fixtures/storage: the ways in which HDF5 and NetCDF store an array. Needs NumPy, h5py and netCDF4.

Each array holds the numbers of its elements, counted in C order, unless a twin named "NAME wanted" holds what h5py or
netCDF4 reads from it. The files are mostly empty space, so they are kept in gzip.
"""
import gzip
import itertools
import os
import tempfile
from contextlib import contextmanager
from pathlib import Path

import h5py
import netCDF4
import numpy as np
from h5py import h5d, h5p, h5s, h5t

FOLDER = Path(__file__).resolve().parent.parent / "fixtures" / "storage"
FILTERS = {"plain": {}, "packed": dict(compression="gzip", shuffle=True, fletcher32=True)}
random = np.random.default_rng(15)


@contextmanager
def kept(name, opener, **options):
    with opener(name, "w", **options) as file:
        yield file
    (FOLDER / f"{name}.gz").write_bytes(gzip.compress(Path(name).read_bytes(), mtime=0))


def counting(*shape, dtype="<i2"):
    return np.arange(np.prod(shape)).reshape(shape).astype(dtype)


def twinned(file, name, data, **storage):
    file.create_dataset(name, data=data, **storage)
    file.flush()
    file[f"{name} wanted"] = file[name][...]


def low_level(file, name, data, kind, prepare):
    properties = h5p.create(h5p.DATASET_CREATE)
    prepare(properties)
    h5d.create(file.id, name.encode(), kind, h5s.create_simple(data.shape), properties).write(h5s.ALL, h5s.ALL, data)


def indexes(file):
    """Each axis is fixed, may grow to a limit, or is unlimited. The longer arrays reach pages and deeper levels of their index."""
    shape = (3, 5, 7)
    for name, filters in FILTERS.items():
        for growth in itertools.product(range(3), repeat=3):
            limits = tuple((size, 2 * size + 3, None)[kind] for size, kind in zip(shape, growth))
            file.create_dataset(f"{name} {limits}".replace(",", ""), data=counting(*shape), chunks=(2, 3, 4), maxshape=limits, **filters)
        file.create_dataset(f"{name} single", data=counting(5, 7), chunks=(5, 7), **filters)
        file.create_dataset(f"{name} deep", data=counting(15, 14), chunks=(1, 1), maxshape=(None, None), **filters)
        for kind, limit in (("fixed", 150_000), ("unlimited", None)):
            sparse = file.create_dataset(f"sparse {name} {kind}", (150_000 if limit is None else 5000,), "<i4", chunks=(1,), maxshape=(limit,), fillvalue=-1, **filters)
            for index in (0, 3, 4, 20, 250, 1023, 1024, 4999, 131_060, 140_000, 149_999):
                if index < len(sparse):
                    sparse[index] = index
    low_level(file, "implicit", counting(5, 7), h5t.STD_I16LE, lambda p: (p.set_chunk((2, 3)), p.set_alloc_time(h5d.ALLOC_TIME_EARLY)))
    low_level(file, "compact", counting(5, 7), h5t.STD_I16BE, lambda p: p.set_layout(h5d.COMPACT))


def filters(file):
    """Stretches of silence, of near silence and of noise bring out each of szip's codes."""
    for dtype in ("u1", "<i2", ">i2", ">i4", "<f4", "<f8"):
        spread = np.repeat([0, 0.4, 6, 0, 25], [170, 60, 60, 90, 40])
        data = np.round(spread * random.normal(size=spread.size)).astype("i8").astype(dtype).reshape(2, 210)
        for coding, block in (("nn", 8), ("nn", 32), ("ec", 10)):
            twinned(file, f"szip {coding} {block} {dtype}", data, compression="szip", compression_opts=(coding, block), chunks=data.shape)
            assert file[f"szip {coding} {block} {dtype}"].id.get_chunk_info(0).filter_mask == 0
        twinned(file, f"lzf {dtype}", data, compression="lzf", shuffle=True)
        twinned(file, f"scaled {dtype}", data, scaleoffset=0)


def precisions(file):
    for kind, bits, shift, packed in itertools.product((h5t.STD_I16LE, h5t.STD_I16BE, h5t.STD_I32LE), (12, 14), (0, 2), (False, True)):
        narrow, data = kind.copy(), np.array([[-(1 << bits - 1), -5, -1, 0], [1, 77, -300, (1 << bits - 1) - 1]], "<i4")
        narrow.set_precision(bits)
        narrow.set_offset(shift)
        name = f"{bits} bits at {shift} of {kind.dtype.str}{' n-bit' * packed}"
        low_level(file, name, data, narrow, lambda p: packed and (p.set_chunk((1, 4)), p.set_filter(h5py.h5z.FILTER_NBIT)))
        file[f"{name} wanted"] = data


def names(file):
    """Many links and attributes move into a heap and a tree of their own."""
    for number in range(60):
        file[f"scan_45°/方位 {number}"] = counting(3)
        file["scan_45°"].attrs[f"größe {number}"] = number


def netcdf(file):
    file.createDimension("time", None)
    file.createDimension("range", 3)

    def variable(name, dtype, stored, dimensions=("time", "range"), fill=None, **attributes):
        made = file.createVariable(name, dtype, dimensions, fill_value=fill)
        made.setncatts(attributes)
        made.set_auto_maskandscale(False)
        made[max(0, len(made) - len(stored)) :] = np.array(stored, dtype)
        made.set_auto_maskandscale(True)
        file.createVariable(f"{name} wanted", "f8", dimensions)[:] = np.ma.filled(made[:].astype("f8"), np.nan)

    rows = [[1, -2, 3], [-99, 5, 100]]
    variable("bytes", "i1", rows)
    variable("fixed", "i2", rows[0], ("range",))
    for dtype in ("i2", "i4", "f4", "f8"):
        variable(f"unwritten {dtype}", dtype, rows[:1])
    variable("filled", "i2", rows, fill=-99, scale_factor=0.5, add_offset=10.0)
    variable("missing", "f4", rows, missing_value=np.array([-99, 3], "f4"))
    variable("ranged", "i2", rows, valid_range=np.array([-2, 5], "i2"))
    variable("least", "i4", rows, valid_min=np.int32(0))
    variable("unsigned", "i1", rows, fill=-2, _Unsigned="true", add_offset=-128.0)


FOLDER.mkdir(exist_ok=True)
with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    for write, version in [*itertools.product((indexes, names), ("earliest", "latest")), (filters, "latest"), (precisions, "latest")]:
        with kept(f"{write.__name__}-{version}.h5", h5py.File, libver=version) as opened:
            write(opened)
    for variant in ("NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4"):
        with kept(f"{variant.lower()}.nc", netCDF4.Dataset, format=variant) as opened:
            netcdf(opened)
