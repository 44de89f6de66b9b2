namespace Isocarve.Editor;

/// <summary>Turns a drag into a region: the ends of a line or ramp, or a box that stands on the surface where the drag began.</summary>
internal sealed class DragOut(Picker picker, Target first)
{
    public Region? MoveTo(Ray ray, BrushSettings brush)
    {
        bool isFlat = picker.Terrain.Dimensions == 2;
        if (brush.Tool == Tool.Ramp || (brush.Tool != Tool.Select && brush.Figure == Figure.Line))
        {
            // A line's ends lie in the middle of voxels, so that a thin one covers them.
            Double3 End(Double3 point) => brush.Tool == Tool.Ramp ? point.Rounded() : point.Centred().With(2, isFlat ? 0 : point.Centred().Z);
            return picker.Pick(ray, brush, first.Center) is { } target ? Region.Between(End(first.Center), End(target.Center), axis: 1) : null;
        }

        int axis = isFlat ? 2 : brush.Plane != AxisChoice.None ? (int)brush.Plane : first.Normal.MainAxis();
        var start = first.Center.Rounded();
        if (ray.OnPlane(axis, first.Center.On(axis)) is not { } pointed)
            return null;

        var end = pointed.Rounded();
        if (brush.Tool != Tool.Select && brush.Figure == Figure.Cylinder)
        {
            var corner = new Double3(1, 1, 1).With(axis, 0) * Math.Round((end - start).Length);
            end = start + corner;
            start -= corner;
        }

        // What is built or selected stands out of the surface, and what is cut goes into it.
        double outwards = (first.Normal.On(axis) < 0 ? -1 : 1) * (brush.Tool == Tool.Cut ? -1 : 1);
        var (min, max) = Geometry.Between(start, end.With(axis, start.On(axis) + (isFlat ? 0 : outwards * brush.Height)));
        return Region.Between(min, max, axis);
    }
}
