using static Isocarve.GradientNoise;

namespace Isocarve;

/// <summary>
/// Each cell of a lattice holds one scattered point. It gives the distance to the nearest, or for <paramref name="FindsBorders"/> how
/// much further the second nearest is, in cells and up to 1. A flat one's inputs are X and Z, and a solid one's X, Y and Z.
/// </summary>
internal sealed record CellularNoise(double Width, int Seed, bool IsFlat, bool FindsBorders) : Operation(OperationKind.Cellular)
{
    /// <summary>How far a point strays from its cell's centre on each axis. Any further, and the nearest would often lie two cells away.</summary>
    private const double Stray = 1.0 / 3;

    public override bool IsPlain => false;

    public override double Cost => IsFlat ? 3 : 9;

    public override Operation InWorld(RecipeWorld world) => this with { Seed = OctaveNoise.SeedInWorld(Seed, world.Seed) };

    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        var (a, b, c) = inputs;
        for (int i = 0; i < results.Length; i++)
        {
            if (Batch.Wants(wanted, i))
                results[i] = At(a[i] / Width, b[i] / Width, IsFlat ? default : c[i] / Width);
        }
    }

    /// <summary>Within one cell the same points are searched, and no distance changes faster than the place does.</summary>
    public override ValueRange RangeOf(Inputs<ValueRange> inputs)
    {
        var low = new Double3(inputs.A.Min, inputs.B.Min, inputs.C.Min) / Width;
        var high = new Double3(inputs.A.Max, inputs.B.Max, inputs.C.Max) / Width;
        for (int axis = 0; axis < 3; axis++)
        {
            if (Math.Floor(low[axis]) != Math.Floor(high[axis]))
                return new(0, 1);
        }

        var middle = (low + high) * 0.5;
        double atMiddle = Simd.First(At(Simd.Of(middle.X), Simd.Of(middle.Y), Simd.Of(middle.Z)));
        double change = Math.Max((high - middle).Length, (middle - low).Length) * (FindsBorders ? 2 : 1);
        return new ValueRange(atMiddle - change, atMiddle + change).Loosened(1).Clamped(0, 1);
    }

    public override void WriteSettings(ByteWriter writer) => writer.Number(Width).Integer(Seed).Byte(IsFlat ? 1 : 0).Byte(FindsBorders ? 1 : 0);

    private Doubles At(Doubles x, Doubles y, Doubles z)
    {
        var own = Simd.Word((uint)Seed) + Split(ref x) * StepX + Split(ref y) * StepY + Split(ref z) * StepZ;
        var nearest = Simd.Of(double.MaxValue);
        var second = nearest;
        int reachZ = IsFlat ? 0 : 1;
        for (int cellZ = -reachZ; cellZ <= reachZ; cellZ++)
        {
            for (int cellY = -1; cellY <= 1; cellY++)
            {
                for (int cellX = -1; cellX <= 1; cellX++)
                {
                    var hash = GradientNoise.Mix(own + Simd.Word((uint)cellX * StepX + (uint)cellY * StepY + (uint)cellZ * StepZ));
                    var alongX = Simd.SignedByte(hash, BitX) * (Stray / 128) + Simd.Of(cellX + 0.5) - x;
                    var alongY = Simd.SignedByte(hash, BitY) * (Stray / 128) + Simd.Of(cellY + 0.5) - y;
                    var alongZ = IsFlat ? default : Simd.SignedByte(hash, BitZ) * (Stray / 128) + Simd.Of(cellZ + 0.5) - z;
                    var square = alongX * alongX + alongY * alongY + alongZ * alongZ;
                    second = Simd.Min(second, Simd.Max(nearest, square));
                    nearest = Simd.Min(nearest, square);
                }
            }
        }

        return Batch.Saturate(FindsBorders ? Simd.Sqrt(second) - Simd.Sqrt(nearest) : Simd.Sqrt(nearest));
    }
}
