using Isocarve.Tools;

namespace Isocarve.Tests;

/// <summary>
/// Runs Isocarve.Replay on each runtime. It prints hashes of a 2D terrain, its meshes, a 3D terrain, its meshes, a field's mesh, a recipe,
/// and its ground in 2D and 3D. If any but a mesh's hash changes, so does what released games get from the same edits.
/// </summary>
public class DeterminismTests
{
    internal const string Pinned =
        "7f21441144500f2b d722ce7ee946f872 0859544905da2336 c5757aa9a77da635 105d8f48f832e7cc 7b86d3eb8495568a e58c87c5ab878b2c 9d8a485fe5832a42";

    [Theory]
    [InlineData("1")]
    [InlineData("0")]
    public void A_thousand_edits_give_the_pinned_hashes_with_and_without_intrinsics(string intrinsics) =>
        Assert.Equal(Pinned, Programs.Run("dotnet", [Files.Built("Isocarve.Replay", "net10.0")], ("DOTNET_EnableHWIntrinsic", intrinsics)).Trim());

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
