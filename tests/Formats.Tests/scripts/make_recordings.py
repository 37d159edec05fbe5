"""Writes fixtures/recordings: one image as GDAL saves it, WAV files from SciPy and wave, and an A121 record from h5py.

Needs gdal_translate on the path. Every file holds the samples that `pixel` gives.
"""
import json
import subprocess
import wave
from pathlib import Path

import h5py
import numpy as np
from scipy.io import wavfile

out = Path(__file__).parent.parent / "fixtures" / "recordings"
out.mkdir(exist_ok=True)


def pixel(band, row, cell):
    k = 4001 * band + 131 * row + 71 * cell
    return (k * k % 2001 - 1000) + 1j * (k * k % 1999 - 999)


image = np.fromfunction(pixel, (2, 37, 50), dtype=int).astype("<c8")
image.tofile(out / "source.slc")
(out / "source.hdr").write_text("ENVI\nsamples = 50\nlines = 37\nbands = 2\ndata type = 6\ninterleave = bsq\nbyte order = 0\n")
TILES = "-co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=16"
for name, options in {
    "rows.tif": "-b 1 -ot CInt16 -co BLOCKYSIZE=1",
    "big-endian.tif": "-b 1 -ot CInt16 -co ENDIANNESS=BIG -co BLOCKYSIZE=5",
    "bigtiff-tiles.tif": f"-b 1 -ot CInt16 -co BIGTIFF=YES {TILES}",
    "lzw.tif": "-b 1 -ot CInt16 -co COMPRESS=LZW",
    "deflate-planes.tif": "-ot CFloat64 -co COMPRESS=DEFLATE -co INTERLEAVE=BAND -co BLOCKYSIZE=8",
    "deflate-tiles.tif": f"-ot CFloat32 -co COMPRESS=DEFLATE -co INTERLEAVE=PIXEL {TILES}",
    "packbits.tif": "-b 1 -ot CInt16 -srcwin 0 0 4 4 -co COMPRESS=PACKBITS",
    "bil.img": "-of ENVI -co INTERLEAVE=BIL",
    "bip.img": "-of ENVI -co INTERLEAVE=BIP",
}.items():
    subprocess.run(["gdal_translate", "-q", "--config", "GDAL_PAM_ENABLED", "NO", *options.split(), "source.slc", name], cwd=out, check=True)

pairs = image[0, :4].view("<f4").reshape(-1, 2)
wavfile.write(out / "float.wav", 48000, pairs)
wavfile.write(out / "int32.wav", 48000, pairs.astype("<i4"))
with wave.open(str(out / "int24.wav"), "wb") as file:
    file.setparams((2, 3, 48000, 0, "NONE", ""))
    file.writeframes(pairs.astype("<i4").view("u1").reshape(-1, 4)[:, :3].tobytes())

with h5py.File(out / "a121.h5", "w") as file:
    session = file.create_group("sessions/session_0")
    file["session"] = h5py.SoftLink("/sessions/session_0")
    sensor = {"subsweeps": [{"start_point": 80, "num_points": 50, "step_length": 4}], "sweeps_per_frame": 8, "sweep_rate": 2000.0, "frame_rate": None}
    session["session_config"] = json.dumps({"groups": [{"1": sensor}], "extended": False, "update_rate": 20.0})
    session["group_0/entry_0/metadata"] = json.dumps({"base_step_length_m": 0.0025, "max_sweep_rate": 5000.0})
    session["group_0/entry_0/result/frame"] = np.rec.fromarrays([image[:, :8].real, image[:, :8].imag], dtype=[("real", "<i2"), ("imag", "<i2")])
