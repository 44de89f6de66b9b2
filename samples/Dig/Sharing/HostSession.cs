using System.Net;
using System.Net.Sockets;
using Isocarve;
using LiteNetLib;

namespace Dig;

/// <summary>Owns the world: it orders everyone's edits, and decides what falls. Playing alone is hosting with no address.</summary>
internal sealed class HostSession : Session
{
    private const int MostGuests = 8;

    private readonly TerrainHost host;
    private readonly DebrisWatcher debris;
    private readonly Dictionary<int, Guest> guests = [];
    private Double3 eye;

    public HostSession(Terrain3D terrain, IPEndPoint? address)
    {
        host = new(terrain) { Allows = (_, edit) => edit.Kind is EditKind.Carve or EditKind.Fill, MaxVoxels = 1 << 20 };
        debris = new(new PieceFinder(terrain) { MaxVoxels = 4096 });
        Listener.ConnectionRequestEvent += Admit;
        Listener.PeerDisconnectedEvent += (peer, _) => Forget(peer.Id);
        Listener.NetworkReceiveEvent += (peer, packet, _, _) => Answer(peer, packet);
        if (address is not null)
            Listen(address);
    }

    public override IReadOnlyCollection<Double3> Others => [.. guests.Values.Select(guest => guest.Eye)];

    public override void Apply(TerrainEdit edit) => host.Apply(edit);

    public override void Update(Double3 eye)
    {
        this.eye = eye;
        Network.PollEvents();
        foreach (var piece in debris.TakeLoose())
        {
            host.Apply(TerrainEdit.Remove(piece));
            Fallen.Enqueue(piece);
            if (guests.Count == 0)
                continue;

            byte[] packed = Pack(piece);
            foreach (var guest in guests.Values)
                guest.Unsent.Add(packed);
        }
    }

    public override void Dispose()
    {
        base.Dispose();
        debris.Dispose();
        host.Dispose();
    }

    private static byte[] Pack(Piece piece)
    {
        var bytes = new MemoryStream();
        piece.Terrain.Save(bytes);
        return bytes.ToArray();
    }

    private void Listen(IPEndPoint address)
    {
        // LiteNetLib always takes an address of each family. The one that was not given stays on this computer.
        bool isVersion6 = address.AddressFamily == AddressFamily.InterNetworkV6;
        Network.IPv6Enabled = isVersion6;
        if (!Network.Start(isVersion6 ? IPAddress.Loopback : address.Address, isVersion6 ? address.Address : IPAddress.IPv6Loopback, address.Port))
            throw new IOException($"Could not listen on {address}. Is it this computer's address, and is the port free?");
        Console.WriteLine($"Hosting on {address.Address}, port {Network.LocalPort}");
    }

    private void Admit(ConnectionRequest request)
    {
        if (Network.ConnectedPeersCount < MostGuests)
            request.AcceptIfKey(GameName);
        else
            request.Reject();
    }

    private void Forget(int player)
    {
        guests.Remove(player);
        host.Remove(player);
    }

    private void Answer(NetPeer peer, NetPacketReader packet)
    {
        try
        {
            var letter = Letter.Read(packet.GetRemainingBytes());
            host.Receive(peer.Id, letter.Terrain);
            guests.TryAdd(peer.Id, new());
            var sender = guests[peer.Id];
            sender.Eye = letter.Eyes.FirstOrDefault();

            var others = guests.Values.Where(guest => guest != sender).Select(guest => guest.Eye);
            peer.Send(new Letter([eye, .. others], [.. sender.Unsent], host.Send(peer.Id)!).ToBytes(), DeliveryMethod.ReliableOrdered);
            sender.Unsent.Clear();
        }
        catch (InvalidDataException error)
        {
            Console.Error.WriteLine($"Dropped a guest: {error.Message}");
            peer.Disconnect();
        }
    }

    private sealed class Guest
    {
        public Double3 Eye { get; set; }

        public List<byte[]> Unsent { get; } = [];
    }
}
