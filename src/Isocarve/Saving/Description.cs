namespace Isocarve;

/// <summary>Named values that two parties must agree on, so that a difference can be told by name.</summary>
internal sealed class Description(IEnumerable<(string Name, string Value)> facts)
{
    private const int MostFacts = 64, LongestText = 1 << 14;

    private readonly List<(string Name, string Value)> facts = [.. facts];

    public static Description Of(Terrain terrain) => new(
    [
        ("the number of dimensions", Text(terrain.Dimensions)),
        ("the chunk size", Text(terrain.Settings.ChunkSize)),
        ("the voxel size", Text(terrain.Settings.VoxelSize)),
        ("the box of its bounds", terrain.World.Box is { } box ? $"{Text(box.Min)} to {Text(box.Max)}" : "none"),
    ]);

    /// <summary>Runtimes differ in how they print a double's last digits, so one that is not short goes with its bits.</summary>
    public static string Text(double value) => Math.Abs(value) < 1e6 && Math.Floor(value * 8) == value * 8
        ? FormattableString.Invariant($"{value + 0.0:G9}")
        : FormattableString.Invariant($"{value:G9} ({BitConverter.DoubleToInt64Bits(value):x})");

    public static Description Read(ref ByteReader reader)
    {
        var facts = new (string, string)[reader.Count(MostFacts, "the number of settings")];
        for (int i = 0; i < facts.Length; i++)
            facts[i] = (reader.Text(LongestText), reader.Text(LongestText));
        return new(facts);
    }

    public Description With(Description more) => new(facts.Concat(more.facts));

    public ByteWriter Write(ByteWriter writer)
    {
        writer.Count(facts.Count);
        foreach (var (name, value) in facts)
            writer.Text(name).Text(value);
        return writer;
    }

    /// <summary>Such as "Seed is 7 there, and 8 here", or null if all that both name is the same.</summary>
    public string? DifferenceFrom(Description there)
    {
        foreach (var (name, value) in facts)
        {
            string? other = there.facts.Find(fact => fact.Name == name).Value;
            if (other is not null && other != value)
                return $"{name} is {other} there, and {value} here";
        }

        return null;
    }

    private static string Text(Double3 point) => $"({Text(point.X)}, {Text(point.Y)}, {Text(point.Z)})";
}
