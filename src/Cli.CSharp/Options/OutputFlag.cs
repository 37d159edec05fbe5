using System.CommandLine;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>An option that names a file to write in one format.</summary>
internal sealed class OutputFlag(Command command, string name, string extension, string description)
{
    /// <summary>Endings that promise a format. Any other name is taken as it is.</summary>
    private static readonly string[] Known = [".json", ".npy", ".csv", ".svg", ".png", ".pdf", ".jpg", ".jpeg", ".eps", ".mat", ".npz", ".h5"];

    private readonly Flag flag = new(command, name, $"FILE{extension}", description);

    private static StringComparison NameComparison => OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    /// <summary>Writes a file whole, or with no path throws away what is written.</summary>
    public static void Write(string? path, Action<Stream> write)
    {
        if (path is null)
        {
            write(Stream.Null);
        }
        else
        {
            WholeFile.Write(path, write);
        }
    }

    /// <summary>The path, which must not be one of the <paramref name="others"/> that the command reads or writes.</summary>
    public string? Path(ParseResult call, params ReadOnlySpan<string?> others)
    {
        if (flag.Text(call) is not { } path)
        {
            return null;
        }

        var given = System.IO.Path.GetExtension(path).ToLowerInvariant();
        if (path.Length == 0 || (given != extension && Known.Contains(given)))
        {
            throw flag.Wrong(call, $"a name that ends in {extension}, which is the format that it writes");
        }

        foreach (var other in others)
        {
            if (other is not null && WithoutLinks(other).Equals(WithoutLinks(path), NameComparison))
            {
                throw flag.Wrong(call, "a file that the command does not already read or write");
            }
        }

        return path;
    }

    /// <summary>The full path, with every symbolic link in it followed.</summary>
    private static string WithoutLinks(string path, int linksLeft = 8)
    {
        var given = new FileInfo(path);
        if (given.DirectoryName is not { } folder)
        {
            return given.FullName;
        }

        var file = new FileInfo(System.IO.Path.Join(WithoutLinks(folder, linksLeft), given.Name));
        return linksLeft == 0 || file.LinkTarget is null
            ? file.FullName
            : WithoutLinks(file.ResolveLinkTarget(returnFinalTarget: false)!.FullName, linksLeft - 1);
    }
}
