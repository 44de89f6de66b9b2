using static System.FormattableString;

namespace Isocarve.Formats;

/// <summary>Lays the terrain's cubic voxels over a volume whose axes may be unevenly spaced, swapped, mirrored or slanted.</summary>
internal sealed class NrrdAxes
{
    /// <summary>A step that is less than this share off one of the world's axes is along it. Files round their numbers.</summary>
    private const double Aligned = 1e-6;

    private readonly Int3 samples;

    /// <summary>Dotted with a place in the world, each gives the place along one of the volume's axes.</summary>
    private readonly Double3[] inverse;
    private readonly Double3 corner;

    public NrrdAxes(NrrdHeader header, ReadOptions options)
    {
        samples = header.Size;
        var steps = header.Steps();
        double volume = steps[0].Cross(steps[1]).Dot(steps[2]);
        if (Math.Abs(volume) < Aligned * steps[0].Length * steps[1].Length * steps[2].Length)
            throw header.Error("spacedirections", $"The three directions lie in one plane.");

        inverse = [steps[1].Cross(steps[2]) / volume, steps[2].Cross(steps[0]) / volume, steps[0].Cross(steps[1]) / volume];
        IsSlanted = Array.Exists(steps, step => Math.Abs(step.X) + Math.Abs(step.Y) + Math.Abs(step.Z) > (1 + Aligned) * Boxes.Largest(step));
        var box = Boxes.Around(Enumerable.Range(0, 8).Select(i =>
            steps[0] * ((i & 1) * samples.X) + steps[1] * (((i >> 1) & 1) * samples.Y) + steps[2] * ((i >> 2) * samples.Z)));
        corner = box.Min;

        var extent = box.Max - box.Min;
        double finest = steps.Min(step => step.Length);
        double most = Math.Min(NrrdHeader.MaxSamples, Math.Max(64.0 * header.Samples, 1 << 22));
        double Count(double length) => Math.Max(Math.Round(length / VoxelSize), 1);
        VoxelSize = finest;
        while (Count(extent.X) * Count(extent.Y) * Count(extent.Z) > most)
            VoxelSize *= 1.1;
        if (VoxelSize != finest)
            options.Warning?.Invoke(Invariant($"Voxels of the finest spacing, {finest:G4}, would be too many, so they are {VoxelSize:G4} wide."));
        Size = new((int)Count(extent.X), (int)Count(extent.Y), (int)Count(extent.Z));
    }

    public double VoxelSize { get; }

    /// <summary>The terrain's voxels along each axis.</summary>
    public Int3 Size { get; }

    private bool IsSlanted { get; }

    /// <summary>Interpolates densities, which are solid from 0, at every voxel. With labels, a voxel takes that of its nearest solid sample.</summary>
    public (float[] Field, byte[]? Materials) Resample(float[] densities, byte[]? labels)
    {
        var field = new float[Size.X * Size.Y * Size.Z];
        byte[]? materials = labels is null ? null : new byte[field.Length];
        for (int i = 0; i < field.Length; i++)
        {
            var world = corner + new Double3(i % Size.X + 0.5, i / Size.X % Size.Y + 0.5, i / Size.X / Size.Y + 0.5) * VoxelSize;
            var x = Locate(world, 0, samples.X);
            var y = Locate(world, 1, samples.Y);
            var z = Locate(world, 2, samples.Z);
            double sum = 0;
            double heaviest = 0;
            for (int near = 0; near < 8 && (near == 0 || x.Share + y.Share + z.Share > 0); near++)
            {
                double weight = x.WeightOf(near & 1) * y.WeightOf((near >> 1) & 1) * z.WeightOf(near >> 2);
                if (weight == 0)
                    continue;

                int sample = x.First + (near & 1) + samples.X * (y.First + ((near >> 1) & 1) + samples.Y * (z.First + (near >> 2)));
                sum += weight * densities[sample];
                if (materials is not null && labels![sample] != 0 && weight > heaviest)
                {
                    heaviest = weight;
                    materials[i] = labels[sample];
                }
            }

            // A slanted volume ends between voxels. Fading the solid out there gives it flat sides.
            double depth = Math.Min(x.Depth, Math.Min(y.Depth, z.Depth));
            field[i] = (float)(!IsSlanted ? sum : Math.Min(sum, (Math.Abs(sum) + 1e-30) * Math.Max(depth, -1)));
        }

        return (field, materials);
    }

    private Place Locate(Double3 world, int axis, int count)
    {
        double along = inverse[axis].Dot(world);
        double index = Math.Clamp(along - 0.5, 0, count - 1);
        index = Math.Abs(index - Math.Round(index)) < 1e-4 ? Math.Round(index) : index;
        return new((int)index, index - (int)index, Math.Min(along, count - along) / inverse[axis].Length / VoxelSize);
    }

    /// <summary>A place on one axis: the sample before it, the share of the way to the next, and the voxels to the volume's nearer end.</summary>
    private readonly record struct Place(int First, double Share, double Depth)
    {
        public double WeightOf(int step) => step == 0 ? 1 - Share : Share;
    }
}
