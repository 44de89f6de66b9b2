#nullable enable
using Godot;
using Isocarve.Sqlite;

namespace Isocarve;

/// <summary>A world whose edits are saved on disk every few seconds, and are there next time. It needs the package Isocarve.Sqlite.</summary>
[Tool, GlobalClass]
public partial class IsocarveSavedWorld : IsocarveWorld
{
    /// <summary>The store. It fits one seed and shape of hills only.</summary>
    [Export]
    public string File { get; set; } = "user://world.db";

    /// <inheritdoc/>
    protected override IChunkStore OpenStore() => new SqliteChunkStore(ProjectSettings.GlobalizePath(File));
}
