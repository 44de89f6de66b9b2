#nullable enable
using Godot;

namespace Isocarve;

/// <summary>What a <see cref="TerrainKeeper"/> asks of its node. The nodes cannot share a base class, since one is 2D and the other 3D.</summary>
internal interface ITerrainNode
{
    IsocarveSettings Settings { get; }

    TerrainKeeper Keeper { get; }

    /// <summary>A value that differs whenever one of the node's own settings does.</summary>
    object Signature { get; }

    MeshOptions Options { get; }

    /// <summary>Makes the terrain, from a save if there is one.</summary>
    Terrain Open(System.IO.Stream? save);

    MeshScheduler NewScheduler();

    Double3[] FindViewers();

    IChunkView NewChunk(IsocarveScatter[] scatter);

    /// <summary>A rigid body that is frozen, and is not in the tree yet.</summary>
    Node NewDebris(Piece piece);

    /// <summary>Emits a signal that takes a box.</summary>
    void Emit(StringName signal, Bounds3 box);
}
