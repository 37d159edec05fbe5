namespace RadarClutter.Release.Tests;

/// <summary>The checkout that the tests were built in.</summary>
internal static class Repository
{
    public static string Root { get; } = RootAbove(new(AppContext.BaseDirectory));

    public static string PathOf(string relative) => Path.GetFullPath(relative, Root);

    private static string RootAbove(DirectoryInfo? folder) =>
        folder is null ? throw new InvalidOperationException("These tests read the repository. Build and run them inside it.")
        : File.Exists(Path.Join(folder.FullName, "Classifier.sln")) ? folder.FullName
        : RootAbove(folder.Parent);
}
