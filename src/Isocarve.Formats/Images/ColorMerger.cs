namespace Isocarve.Formats;

/// <summary>
/// Merges colours down to a few materials. It keeps splitting the group with the most error at its mean, along its widest channel.
/// Each group takes one of its own colours, so that flat colours come through exactly.
/// </summary>
internal static class ColorMerger
{
    /// <summary>Adds the materials to a palette, the most used first, and returns the material of each colour.</summary>
    public static Dictionary<int, byte> Merge(Dictionary<int, double> weights, int limit, Palette palette)
    {
        List<Group> groups = weights.Count == 0 ? [] : [new([.. weights.OrderBy(pair => pair.Key)])];
        while (groups.Count < Math.Min(limit, weights.Count))
        {
            var worst = groups.Where(group => group.Members.Length > 1).MaxBy(group => group.Error)!;
            groups.Remove(worst);
            groups.AddRange(worst.Split());
        }

        var materials = new Dictionary<int, byte>();
        foreach (var group in groups.OrderByDescending(group => group.Weight))
        {
            var (name, color) = Colors.Material(group.Typical);
            byte material = palette.Add(name, color);
            foreach (var member in group.Members)
                materials[member.Key] = material;
        }

        return materials;
    }

    private sealed class Group
    {
        private readonly Double3 mean, spread;

        public Group(KeyValuePair<int, double>[] members)
        {
            (Members, Weight) = (members, members.Sum(member => member.Value));
            foreach (var (color, weight) in members)
                mean += Colors.Channels(color) * (weight / Weight);
            foreach (var (color, weight) in members)
            {
                var (x, y, z) = Colors.Channels(color) - mean;
                spread += new Double3(x * x, y * y, z * z) * weight;
            }
        }

        public KeyValuePair<int, double>[] Members { get; }

        public double Weight { get; }

        public double Error => spread.X + spread.Y + spread.Z;

        /// <summary>The colour that makes up a third of the group, or failing that the one nearest to its mean.</summary>
        public int Typical => Members.MaxBy(member => member.Value) is var most && 3 * most.Value >= Weight
            ? most.Key
            : Members.MinBy(member => (Colors.Channels(member.Key) - mean).Length).Key;

        public IEnumerable<Group> Split()
        {
            Double3 channel = spread.X >= Math.Max(spread.Y, spread.Z) ? new(1, 0, 0) : spread.Y >= spread.Z ? new(0, 1, 0) : new(0, 0, 1);
            double Value(KeyValuePair<int, double> member) => Colors.Channels(member.Key).Dot(channel);
            double cut = Math.Clamp(mean.Dot(channel), Members.Min(Value), Members.Max(Value) - 0.5);
            return Members.GroupBy(member => Value(member) > cut).Select(half => new Group([.. half]));
        }
    }
}
