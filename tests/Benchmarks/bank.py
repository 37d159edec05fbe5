"""A Doppler bank in batched NumPy: fixed-window AMF from running sums, with one solve for all cells and bins.

Usage: bank.py CELLS CHANNELS. Reads that many complex128 samples from standard input and prints NumPy's version.
Then, for each byte that it reads, it computes the bank and prints the seconds that it took.
"""
import sys
import time

import numpy

cells, channels = int(sys.argv[1]), int(sys.argv[2])
samples = numpy.frombuffer(sys.stdin.buffer.read(16 * cells * channels), complex).reshape(cells, channels)
steering = numpy.exp(2j * numpy.pi * numpy.outer(range(channels), range(channels)) / channels)
side = max(16, channels)
print(numpy.__version__, flush=True)


def bank(z):
    products = z[:, :, None] * z[:, None, :].conj()
    sums = numpy.zeros((cells + 1, channels, channels), complex)
    numpy.cumsum(products, axis=0, out=sums[1:])
    first = numpy.clip(numpy.arange(cells) - side, 0, cells - 2 * side - 1)
    scatter = sums[first + 2 * side + 1] - sums[first] - products
    filters = numpy.linalg.solve(scatter, steering[None])
    outputs = (z.conj()[:, None, :] @ filters)[:, 0]
    return 2 * side * abs(outputs) ** 2 / numpy.einsum("nm,knm->km", steering.conj(), filters).real


while sys.stdin.buffer.read(1):
    start = time.perf_counter()
    bank(samples)
    print(time.perf_counter() - start, flush=True)
