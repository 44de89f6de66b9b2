namespace Isocarve;

/// <summary>
/// The keep-or-replace rule of edits. An edge is taken apart into the stretches of material along it, the edit is applied to
/// those exactly, and the result is cut down to what an edge can hold.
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
        bool backwards = isSurface ? change.Start.IsSolid : fromStart;
        int outer = NextBorder(backwards ? borders : -1, backwards);
        if (!isSurface || !allowsSkins)
            return change.With(Border(outer));

        byte skin = materials[backwards ? outer : outer + 1];
        return skin == (change.Start.Material | change.End.Material)
            ? change.With(Border(outer))
            : change.With(Border(outer), Skin.Between(skin, Border(NextBorder(outer, backwards)), Border(outer), backwards));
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
        (borders == 0 ? ref first : ref borders == 1 ? ref second : ref third) = border;
        materials[++borders] = material;
    }

    private void Replace(MaterialSet affected, byte material, int firstStretch, int lastStretch)
    {
        for (int i = firstStretch; i <= lastStretch; i++)
            materials[i] = affected.Contains(materials[i]) ? material : materials[i];
    }
}
