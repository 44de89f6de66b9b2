using Isocarve.Tools;

namespace Isocarve.Tests;

/// <summary>
/// Runs Isocarve.Replay on each runtime. It prints hashes of a 2D terrain, its meshes, a 3D terrain, its meshes, a field's mesh, a recipe,
/// its ground in 2D and 3D, and a streamed world's meshes. If any but a mesh's hash changes, so does what released games get from the
/// same edits. .ci/platforms runs it on other processors.
/// </summary>
public class DeterminismTests
{
    internal static readonly string Pinned = File.ReadAllText(Path.Combine(Files.Root, "tests", "Isocarve.Replay", "pinned.txt")).Trim();

    [Theory]
    [InlineData("1")]
    [InlineData("0")]
    public void A_thousand_edits_give_the_pinned_hashes_with_wide_and_narrow_vectors(string hasAvx2) =>
        Assert.Equal(Pinned, Programs.Run("dotnet", [Files.Built("Isocarve.Replay", "net10.0")], ("DOTNET_EnableAVX2", hasAvx2)).Trim());

    [Theory]
    [InlineData("float32")]
    [InlineData("-float32")]
    public void Mono_gives_them_too_from_the_portable_build(string floats)
    {
        using var scratch = new Scratch();
        string copy = MonoCopy.Make(Files.Built("Isocarve.Replay", "netstandard2.1"), scratch.Folder);
        Assert.Equal(Pinned, Programs.Run("mono", ["-O=" + floats, copy]).Trim());
    }
}
