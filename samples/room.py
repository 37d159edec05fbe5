"""Writes room.npy: what the FMCW sensor of room.json captures while two people cross a room. It needs NumPy."""
import json
import pathlib

import numpy

here = pathlib.Path(__file__).parent
radar = json.loads((here / "room.json").read_text())
frames, pulses, samples = 24, 32, 64
places = [antenna["x"] for antenna in radar["antennas"]]
frame, pulse, x, sample = numpy.ix_(range(frames), range(pulses), places, range(samples))
seconds = frame * radar["frameIntervalSeconds"] + pulse * radar["pulseIntervalSeconds"]

# Metres at the start, metres a second, degrees, and dB over the noise after both FFTs: leakage, furniture, a wall and the people.
scene = [(0, 0, 0, 60), (2.4, 0, -30, 42), (4.1, 0, 40, 38), (8.2, 0, 0, 50), (1.5, 0.8, 20, 32), (7.5, -1.2, -15, 28)]

beats = numpy.random.default_rng(1).normal(size=(frames, pulses, len(places), samples, 2)) @ [1, 1j] / numpy.sqrt(2)
for metres, rate, degrees, db in scene:
    distance = metres + rate * seconds
    path = 2 * distance * radar["carrierHz"] / 299792458 + x * numpy.sin(numpy.radians(degrees))
    tone = distance / radar["cellSizeMetres"] * (sample / samples - 0.5)
    beats += numpy.sqrt(1.5 * 10 ** (db / 10) / (pulses * samples)) * numpy.exp(2j * numpy.pi * (path + tone))

numpy.save(here / "room.npy", numpy.round(16 * numpy.stack([beats.real, beats.imag], axis=-1)).astype(numpy.int16))
