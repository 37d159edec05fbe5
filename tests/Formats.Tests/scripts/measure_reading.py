"""Measures the memory and time that `clutter` takes to read large files. Needs Linux, NumPy and h5py.

Usage: measure_reading.py CLUTTER [cube]. With `cube` it also writes and reads 2.15 GB.
"""
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np

random = np.random.default_rng(0)


def noise(*shape):
    return (random.standard_normal(shape, "f4") + 1j * random.standard_normal(shape, "f4")).astype("c8")


def classify(path, *flags):
    """Seconds and peak resident megabytes."""
    command = ["/usr/bin/time", "-f", "%e %M", sys.argv[1], "classify", path, "--method", "model2", "--json", *flags]
    seconds, kilobytes = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True).stderr.split()[-2:]
    return float(seconds), int(kilobytes) * 1024 / 1e6


def tables(path):
    def repeated(lines):
        block = "\n".join(lines) + "\n"
        return block * round(61e6 / len(block))

    cells = 100 * noise(1000, 8)
    forms = {
        "complex": (repeated(",".join(f"{z:.3f}" for z in cell) for cell in cells), "range,channel"),
        "pairs of integers": (repeated(",".join(f"{z.real:.0f},{z.imag:.0f}" for z in cell) for cell in cells), "range,channel,iq"),
        "a row for each channel": ("\n".join("".join(f"{z:.3f}," for z in row) * 450 for row in cells.T), "channel,range"),
        "a row for each sample": (
            "pulse,range,I,Q\n" + "".join(f"{pulse},{1000 * block + k},{z.real:.1f},{z.imag:.1f}\n" for pulse in range(8) for block in range(385) for k, z in enumerate(cells[:, pulse])),
            "channel,range",
        ),
    }
    for name, (text, axes) in forms.items():
        path.write_text(text)
        print(f"CSV of {len(text) / 1e6:.0f} MB, {name}: %.1f s, %.0f MB" % classify(path, "--axes", axes))


def channels_first(path):
    for name, storage in {"contiguous": {}, "chunks of h5py's choice": dict(chunks=True), "gzip, a chunk for each channel": dict(compression="gzip", compression_opts=1)}.items():
        seconds = []
        for looks in (2000, 20000):
            with h5py.File(path, "w") as file:
                chunks = {"chunks": (1, looks, 128)} if "compression" in storage else {}
                file.create_dataset("iq", data=noise(8, looks, 128), **storage, **chunks)
            seconds.append(classify(path, "--axes", "channel,look,range")[0])
        print(f"HDF5 of 8 x 20,000 x 128, {name}: {seconds[1]:.1f} s, {seconds[1] / seconds[0]:.1f} times that of 2,000 looks")


def cube(path):
    path.write_bytes(b"")
    with path.open("ab") as file:
        for block in [noise(1, 9, 40960)] * 730:
            block.tofile(file)
    print("Raw cube of 730 x 9 x 40,960: %.1f s, %.0f MB" % classify(path, "--dtype", "cf32_le", "--shape", "-1,9,40960", "--axes", "look,channel,range"))


with tempfile.TemporaryDirectory() as scratch:
    for measure in (tables, channels_first, *[cube] * ("cube" in sys.argv[2:])):
        measure(Path(scratch) / "data")
