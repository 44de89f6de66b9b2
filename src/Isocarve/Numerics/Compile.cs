using System.Runtime.CompilerServices;

namespace Isocarve;

internal static class Compile
{
    /// <summary>
    /// .NET's AggressiveOptimization, which other runtimes ignore. Without it, a method first runs unoptimised, which makes vector code
    /// thirty times as slow just while a world loads. A long loop is also compiled again halfway through, which stalls a frame.
    /// </summary>
    public const MethodImplOptions AtOnce = (MethodImplOptions)512;
}
