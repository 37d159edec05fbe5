"""Cell-averaging CFAR on an image by SciPy's uniform_filter, in single precision: a window of 101 pixels and a guard of 61.

Usage: image.py ROWS CELLS. Reads that many complex128 samples from standard input and prints SciPy's version.
Then, for each byte that it reads, it tests every pixel and prints the seconds that it took.
"""
import sys
import time

import numpy
import scipy.ndimage

rows, cells = int(sys.argv[1]), int(sys.argv[2])
image = numpy.frombuffer(sys.stdin.buffer.read(16 * rows * cells), complex).reshape(rows, cells).astype(numpy.complex64)
print(scipy.__version__, flush=True)


def cfar(z, window=101, guard=61):
    power = z.real**2 + z.imag**2
    ring = scipy.ndimage.uniform_filter(power, window) * window**2 - scipy.ndimage.uniform_filter(power, guard) * guard**2
    return power > ring * (13.8 / (window**2 - guard**2))


while sys.stdin.buffer.read(1):
    start = time.perf_counter()
    cfar(image)
    print(time.perf_counter() - start, flush=True)
