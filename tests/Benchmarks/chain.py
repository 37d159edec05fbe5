"""The plain chain that most users run, in single precision with SciPy's FFT.

Usage: chain.py PULSES ANTENNAS SAMPLES for a raw frame of int16 values: a Hann range FFT, mean removal over the pulses,
a Hann Doppler FFT, power summed over the antennas, and cell-averaging CFAR on 16 cells and 2 guard cells a side.
Or chain.py CELLS PULSES for a dwell that is compressed already: the Doppler FFT and the CFAR alone.
It reads that many complex128 samples from standard input and prints NumPy's version. Then, for each byte that it reads,
it runs the chain and prints the seconds that it took.
"""
import sys
import time

import numpy
import scipy.fft
import scipy.special

SIDE, GUARD, RATE = 16, 2, 1e-6
shape = [int(size) for size in sys.argv[1:]]
samples = numpy.frombuffer(sys.stdin.buffer.read(16 * int(numpy.prod(shape))), complex).reshape(shape)
is_frame = len(shape) == 3
pulses, antennas, cells = shape if is_frame else (shape[1], 1, shape[0])
data = samples.view(float).astype(numpy.int16) if is_frame else samples.T.astype(numpy.complex64, order="C")[:, None]
range_taper = numpy.hanning(cells).astype(numpy.float32).repeat(2)
doppler_taper = numpy.hanning(pulses).astype(numpy.float32)[:, None, None]
share = scipy.special.betaincinv(antennas, 2 * SIDE * antennas, 1 - RATE)
factor = numpy.float32(share / (1 - share))
print(numpy.__version__, flush=True)


def chain():
    if is_frame:
        z = scipy.fft.fft((data * range_taper).view(numpy.complex64), overwrite_x=True)
        z -= z.mean(axis=0)
        z *= doppler_taper
    else:
        z = data * doppler_taper
    z = scipy.fft.fft(z, axis=0, overwrite_x=True)
    power = (z.real**2 + z.imag**2).sum(axis=1)
    reach = SIDE + GUARD
    sums = numpy.pad(power, ((0, 0), (reach + 1, reach)), "reflect").cumsum(axis=1)
    sides = sums[:, SIDE:] - sums[:, :-SIDE]
    return numpy.nonzero(power > factor * (sides[:, :cells] + sides[:, -cells:]))


while sys.stdin.buffer.read(1):
    start = time.perf_counter()
    chain()
    print(time.perf_counter() - start, flush=True)
