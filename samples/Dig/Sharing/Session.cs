using Isocarve;
using LiteNetLib;

namespace Dig;

/// <summary>The way to edit the terrain, so that everyone sees it. A guest sends a letter each tick, and the host answers it.</summary>
internal abstract class Session : IDisposable
{
    /// <summary>Tells this game's connections from stray ones. It is no password.</summary>
    protected const string GameName = "Isocarve Dig 1";

    protected Session() => Network = new(Listener);

    /// <summary>Pieces that have been taken out of the terrain, for the game to drop.</summary>
    public Queue<Piece> Fallen { get; } = new();

    /// <summary>Where the other players' eyes are.</summary>
    public abstract IReadOnlyCollection<Double3> Others { get; }

    protected EventBasedNetListener Listener { get; } = new();

    protected NetManager Network { get; }

    public abstract void Apply(TerrainEdit edit);

    public abstract void Update(Double3 eye);

    public virtual void Dispose() => Network.Stop();
}
