using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Isocarve;
using LiteNetLib;

namespace Dig;

/// <summary>Plays in a host's world. Its own edits show at once, and what was dug before it joined arrives as it gets near.</summary>
internal sealed class GuestSession : Session
{
    private const long MostBytesInPiece = 16 << 20;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    private readonly TerrainGuest guest;
    private readonly Stopwatch sinceLetter = Stopwatch.StartNew();
    private Double3[] others = [];

    /// <summary>The host, while it is waiting for a letter.</summary>
    private NetPeer? waiting;

    public GuestSession(Terrain3D terrain, IPEndPoint address)
    {
        guest = new(terrain);
        Listener.PeerConnectedEvent += peer => waiting = peer;
        Listener.PeerDisconnectedEvent += (_, why) => throw new IOException($"There is no game at {address} any more: {why.Reason}.");
        Listener.NetworkReceiveEvent += (peer, packet, _, _) => Take(peer, Letter.Read(packet.GetRemainingBytes()));

        bool isLocal = IPAddress.IsLoopback(address.Address);
        Network.IPv6Enabled = address.AddressFamily == AddressFamily.InterNetworkV6;
        Network.Start(isLocal ? IPAddress.Loopback : IPAddress.Any, isLocal ? IPAddress.IPv6Loopback : IPAddress.IPv6Any, port: 0);
        Network.Connect(address, GameName);
    }

    public bool IsInSync => guest.IsInSync;

    public override IReadOnlyCollection<Double3> Others => others;

    public override void Apply(TerrainEdit edit) => guest.Apply(edit);

    public override void Update(Double3 eye)
    {
        guest.Viewer = eye;
        Network.PollEvents();
        if (waiting is null || sinceLetter.Elapsed < Tick)
            return;

        waiting.Send(new Letter([eye], [], guest.Send()).ToBytes(), DeliveryMethod.ReliableOrdered);
        waiting = null;
        sinceLetter.Restart();
    }

    public override void Dispose()
    {
        base.Dispose();
        guest.Dispose();
    }

    private void Take(NetPeer host, Letter letter)
    {
        waiting = host;
        others = letter.Eyes;
        guest.Receive(letter.Terrain);
        foreach (byte[] saved in letter.Pieces)
        {
            var alone = Terrain3D.Load(new MemoryStream(saved), MostBytesInPiece);
            foreach (var piece in new PieceFinder(alone).FindAllLoose())
                Fallen.Enqueue(piece);
        }
    }
}
