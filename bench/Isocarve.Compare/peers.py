"""Times Flying Edges and contourpy, one thread each, for Isocarve.Compare. It needs Debian's own python3.

Each line of input is PEER, PATH, SIDE and SECONDS between tabs. The file holds fields of floats. The answer is the seconds
for one pass over all the fields, as the median of as many passes as fit in the time, and how much geometry that made.
"""
import importlib
import statistics
import sys
import time
from functools import cache
from typing import Any, Callable

numpy = importlib.import_module("numpy")
contourpy = importlib.import_module("contourpy")
vtk = importlib.import_module("vtk")
to_vtk = importlib.import_module("vtk.util.numpy_support").numpy_to_vtk

Work = tuple[Callable[[], None], Callable[[], float]]


@cache
def flying_edges(path: str, side: int) -> Work:
    """The geometry is the number of triangles."""
    filters = []
    for values in numpy.fromfile(path, numpy.float32).reshape(-1, side ** 3):
        image = vtk.vtkImageData()
        image.SetDimensions(side, side, side)
        image.GetPointData().SetScalars(to_vtk(values, deep=True))
        edges = vtk.vtkFlyingEdges3D()
        edges.SetInputData(image)
        edges.SetValue(0, 0)
        edges.ComputeNormalsOn()
        edges.ComputeScalarsOff()
        filters.append(edges)

    def run() -> None:
        for edges in filters:
            edges.Modified()
            edges.Update()

    return run, lambda: float(sum(edges.GetOutput().GetNumberOfPolys() for edges in filters))


@cache
def contour_lines(path: str, side: int) -> Work:
    """The geometry is the length of the lines. The generator is made once, outside the timing."""
    generator = contourpy.contour_generator(z=numpy.fromfile(path, numpy.float32).reshape(side, side), name="serial")
    lines: list[Any] = []

    def run() -> None:
        lines[:] = generator.lines(0)

    return run, lambda: float(sum(numpy.linalg.norm(numpy.diff(line, axis=0), axis=1).sum() for line in lines))


def answer(peer: str, path: str, side: str, seconds: str) -> str:
    run, geometry = (flying_edges if peer == "edges" else contour_lines)(path, int(side))
    times: list[float] = []
    while sum(times) < float(seconds):
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return f"{statistics.median(times)} {geometry()}"


if __name__ == "__main__":
    vtk.vtkSMPTools.SetBackend("Sequential")
    for request in sys.stdin:
        print(answer(*request.rstrip("\n").split("\t")), flush=True)
