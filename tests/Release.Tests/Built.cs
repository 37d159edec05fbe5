using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;

namespace RadarClutter.Release.Tests;

/// <summary>The libraries that were built with these tests.</summary>
internal static class Built
{
    /// <summary>Ours and those that they need, except FSharp.Core.</summary>
    public static string[] Libraries { get; } =
        [.. new[] { "RadarClutter.Core", "RadarClutter", "RadarClutter.Formats", "FftFlat", "MathNet.Numerics", "System.IO.Hashing" }.Select(name => PathOf($"{name}.dll"))];

    /// <summary>The framework and the <see cref="Libraries"/>, for the C# compiler.</summary>
    public static MetadataReference[] References { get; } =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => path.StartsWith(RuntimeEnvironment.GetRuntimeDirectory(), StringComparison.Ordinal))
            .Concat(Libraries)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static string PathOf(string name) => Path.Join(AppContext.BaseDirectory, name);
}
