using Isocarve.Tools;

namespace Isocarve.Tests;

/// <summary>Runs Isocarve.Replay on each runtime. If the hashes change, so does what released games get from the same edits.</summary>
public class DeterminismTests
{
    internal const string Pinned = "5c48e02ef4c71fba 597b01a8f55b5591 f044a049a62685a3 ac13e222a88ea474 8361466ccd124d87";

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
