namespace Isocarve;

/// <summary>
/// The keep-or-replace rule of edits. An edge is taken apart into the stretches of material along it, the edit is applied to
/// those exactly, and the result is cut down to what an edge can hold.
/// <code>
///   before   start o---rock---|---soil---|---air---o end
///   painted        o-clay-|-rock-|-soil--|---air---o       the shape ends at the first border
///   kept           o-----clay----|-soil--|---air---o       one surface, and one skin under it
/// </code>
/// </summary>
internal unsafe struct EdgeLayers
{
    // Stretch i has materials[i], and Border(i) lies between stretches i and i + 1.
    private fixed byte materials[4];
    private Crossing first, second, third;
    private int borders;

    public EdgeLayers(in Edge edge)
    {
        materials[0] = edge.Start.Material;
        if (edge.Skin.Exists)
        {
            Append(edge.Start.IsSolid ? edge.Skin.Border : edge.Crossing, edge.Skin.Material);
            Append(edge.Start.IsSolid ? edge.Crossing : edge.Skin.Border, edge.End.Material);
        }
        else if (edge.IsCrossed)
        {
            Append(edge.Crossing, edge.End.Material);
        }
    }

    public void ReplaceAll(MaterialSet affected, byte material) => Replace(affected, material, 0, borders);

    /// <summary>Replaces materials between one end of the edge and <paramref name="exit"/>.</summary>
    public void Replace(MaterialSet affected, byte material, Crossing exit, bool fromStart)
    {
        // On a tie the old border counts as the further one, so repeating an edit changes nothing.
        int split = 0;
        while (split < borders && Border(split).Step < exit.Step + (fromStart ? 0 : 1))
            split++;

        var old = this;
        borders = split;
        Append(exit, old.materials[split]);
        for (int i = split; i < old.borders; i++)
            Append(old.Border(i), old.materials[i + 1]);
        Replace(affected, material, fromStart ? 0 : split + 1, fromStart ? split : borders);
    }

    /// <summary>
    /// Between two solids, keeps the border furthest from the covered sample, so an edit never pulls a border towards itself.
    /// Otherwise keeps the solid's surface, and the material just under it as a skin.
    /// </summary>
    public readonly Edge Simplify(in EdgeChange change, bool fromStart, bool allowsSkins)
    {
        bool isSurface = change.Start.IsSolid != change.End.IsSolid;

        // The search runs in from the empty end, or between solids from the end that is not covered.
        bool backwards = isSurface ? change.Start.IsSolid : fromStart;
        int outer = NextBorder(backwards ? borders : -1, backwards);
        if (!isSurface || !allowsSkins)
            return change.With(Border(outer));

        byte skin = materials[backwards ? outer : outer + 1];
        if (skin == (change.Start.Material | change.End.Material))
            return change.With(Border(outer));

        int inner = NextBorder(outer, backwards);
        return change.With(Border(outer), Skin.Between(skin, Border(inner), Border(outer), backwards));
    }

    /// <summary>The next border that separates two materials. The caller knows that there is one.</summary>
    private readonly int NextBorder(int border, bool backwards)
    {
        do
        {
            border += backwards ? -1 : 1;
        }
        while (materials[border] == materials[border + 1]);
        return border;
    }

    private readonly Crossing Border(int index) => index == 0 ? first : index == 1 ? second : third;

    private void Append(Crossing border, byte material)
    {
        if (borders == 0)
            first = border;
        else if (borders == 1)
            second = border;
        else
            third = border;

        borders++;
        materials[borders] = material;
    }

    private void Replace(MaterialSet affected, byte material, int firstStretch, int lastStretch)
    {
        for (int i = firstStretch; i <= lastStretch; i++)
            materials[i] = affected.Contains(materials[i]) ? material : materials[i];
    }
}
