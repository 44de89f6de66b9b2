namespace Isocarve;

/// <summary>
/// A picture that lies on a 2D terrain as the texture of one material, so that craters cut the art. The terrain saves it with itself.
/// To draw it, give the engine <see cref="File"/>, and mesh with <see cref="MeshOptions.PictureArea"/> set to <see cref="Area"/>.
/// </summary>
public sealed class TerrainPicture
{
    /// <summary>Copies the bytes of a PNG or JPEG file, up to <see cref="Limits.PictureBytes"/>.</summary>
    /// <param name="file">The bytes.</param>
    /// <param name="area">Where the picture lies, upright, in world units.</param>
    /// <param name="material">The material that shows it.</param>
    public TerrainPicture(ReadOnlySpan<byte> file, Bounds2 area, byte material)
    {
        if (file.Length > Limits.PictureBytes)
            throw Guard.OutOfRange(nameof(file), $"The picture has {file.Length:N0} bytes, over the limit of {Limits.PictureBytes:N0}.");

        MediaType = file switch
        {
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => "image/png",
            [0xFF, 0xD8, ..] => "image/jpeg",
            _ => throw new ArgumentException("A texture must be a PNG or JPEG file.", nameof(file)),
        };
        Area = Checked(area, nameof(area));
        Material = Guard.Material(material);
        File = file.ToArray();
    }

    /// <summary>The bytes of the file.</summary>
    public ReadOnlyMemory<byte> File { get; }

    /// <summary>"image/png" or "image/jpeg".</summary>
    public string MediaType { get; }

    /// <summary>Where the picture lies, upright, in world units.</summary>
    public Bounds2 Area { get; }

    /// <summary>The material that shows it. Others keep their colours.</summary>
    public byte Material { get; }

    internal static Bounds2 Checked(Bounds2 area, string name)
    {
        var size = Guard.Finite(area.Max, name) - Guard.Finite(area.Min, name);
        return size is { X: > 0, Y: > 0 } ? area : throw Guard.OutOfRange(name, $"The max of {name} must lie above its min.");
    }
}
