#!/usr/bin/python3
"""Times VTK's Flying Edges, with normals and on one thread, on the fields of FieldBenchmarks.

It needs Debian's python3-vtk9, and so Debian's own python3.
"""
import importlib
import statistics
import time
from math import cos, sin
from typing import Callable

vtk = importlib.import_module("vtk")
N = 34


def hills(x: int, y: int, z: int) -> float:
    return y - N / 2 - 6 * sin(0.11 * x) * cos(0.07 * z) - 2 * sin(0.31 * x + 0.23 * z)


def caves(x: int, y: int, z: int) -> float:
    a, b, c = 0.2 * x, 0.2 * y, 0.2 * z
    return sin(a) * cos(b) + sin(b) * cos(c) + sin(c) * cos(a) - 0.1


def measure(field: Callable[[int, int, int], float]) -> str:
    values = vtk.vtkFloatArray()
    for i in range(N ** 3):
        values.InsertNextValue(field(i % N, i // N % N, i // N // N))
    image = vtk.vtkImageData()
    image.SetDimensions(N, N, N)
    image.GetPointData().SetScalars(values)

    edges = vtk.vtkFlyingEdges3D()
    edges.SetInputData(image)
    edges.SetValue(0, 0)
    edges.ComputeNormalsOn()
    edges.ComputeScalarsOff()
    times = []
    for _ in range(3000):
        edges.Modified()
        start = time.perf_counter()
        edges.Update()
        times.append(time.perf_counter() - start)
    return f"{statistics.median(times) * 1e6:.0f} us, {edges.GetOutput().GetNumberOfPolys()} triangles"


if __name__ == "__main__":
    vtk.vtkSMPTools.SetBackend("Sequential")
    print(f"hills34: {measure(hills)}\ncaves34: {measure(caves)}")
