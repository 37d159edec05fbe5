using System.Text;

namespace RadarClutter.Formats;

/// <summary>
/// Writes a file whole or not at all: into a temporary file beside it, which then takes its name. After a failure or a
/// cancellation, a file that was there before is unchanged.
/// </summary>
public static class WholeFile
{
    /// <summary>
    /// Lets <paramref name="write"/> fill the file. An exception that it throws passes through. A symbolic link is followed,
    /// and a device such as <c>/dev/stdout</c> is written directly.
    /// </summary>
    /// <exception cref="RadarFileException">The file cannot be written.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(write);
        try
        {
            var file = new FileInfo(path);
            if (IsDevice(file.FullName) || Directory.Exists(path))
            {
                using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                write(device);
            }
            else
            {
                Replace(file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName, write);
            }
        }
        catch (Exception error) when (error is not RadarFileException && RadarFileException.IsFileFault(error))
        {
            throw RadarFileException.At(path, error);
        }
    }

    /// <summary>Writes text as UTF-8 without a byte-order mark.</summary>
    /// <exception cref="RadarFileException">The file cannot be written.</exception>
    public static void WriteText(string path, string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
    }

    private static bool IsDevice(string path) => Path.GetDirectoryName(path) is "/dev" or "/dev/fd";

    private static void Replace(string target, Action<Stream> write)
    {
        var temporary = Path.Join(Path.GetDirectoryName(target), $".{Path.GetRandomFileName()}.partial");
        var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
        try
        {
            using (stream)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                write(stream);
            }

            File.Move(temporary, target, overwrite: true);
        }
        catch
        {
            File.Delete(temporary);
            throw;
        }
    }
}
