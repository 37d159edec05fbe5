"""The LAPACK floor: one batched numpy.linalg.eigvalsh call on a window's scatter matrices, and nothing else.

Usage: floor.py COUNT ORDER. Reads that many complex128 matrices from standard input and prints NumPy's version.
Then, for each byte that it reads, it makes the call and prints the seconds that it took.
"""
import sys
import time

import numpy

count, order = int(sys.argv[1]), int(sys.argv[2])
matrices = numpy.frombuffer(sys.stdin.buffer.read(16 * count * order * order), complex).reshape(count, order, order)
print(numpy.__version__, flush=True)

while sys.stdin.buffer.read(1):
    start = time.perf_counter()
    numpy.linalg.eigvalsh(matrices)
    print(time.perf_counter() - start, flush=True)
