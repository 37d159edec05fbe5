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
    /// and a named pipe or a device such as <c>/dev/stdout</c> is written directly.
    /// </summary>
    /// <exception cref="RadarFileException">The file cannot be written.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(write);
        var writing = false;
        void Fill(Stream opened)
        {
            // The system's message ends in the temporary file's name.
            var stream = new BlamingStream(opened, error => RadarFileException.At(path, new IOException($"It cannot be written: {error.Message.Split(" : '")[0].TrimEnd('.')}.", error)));
            writing = true;
            try
            {
                write(stream);
            }
            catch
            {
                Abandon(stream);
                throw;
            }

            stream.Dispose();
            writing = false;
        }

        try
        {
            var file = new FileInfo(path);
            var target = file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
            using var direct = OpenIfIrreplaceable(file, target);
            if (direct is null)
            {
                Replace(target.FullName, Fill);
            }
            else
            {
                Fill(direct);
            }
        }
        catch (Exception error) when (!writing && RadarFileException.IsFileFault(error))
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

    /// <summary>Closes a stream after a failure. What it still holds may not fit either, and that must not hide the first fault.</summary>
    private static void Abandon(Stream stream)
    {
        try
        {
            stream.Dispose();
        }
        catch (RadarFileException)
        {
        }
    }

    /// <summary>Opens a device or a pipe. A named pipe looks like an empty file until it is open. A folder throws.</summary>
    private static FileStream? OpenIfIrreplaceable(FileInfo file, FileInfo target)
    {
        FileStream Open() => new(file.FullName, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (LeadsToDevice(file) || Directory.Exists(file.FullName))
        {
            return Open();
        }

        var empty = target is { Exists: true, Length: 0 } ? Open() : null;
        if (empty is { CanSeek: false })
        {
            return empty;
        }

        empty?.Dispose();
        return null;
    }

    /// <summary>The links must be known to end.</summary>
    private static bool LeadsToDevice(FileSystemInfo file) =>
        Path.GetDirectoryName(file.FullName) is "/dev" or "/dev/fd"
        || (file.LinkTarget is not null && LeadsToDevice(file.ResolveLinkTarget(returnFinalTarget: false)!));

    private static void Replace(string target, Action<Stream> write)
    {
        var temporary = Path.Join(Path.GetDirectoryName(target), $".{Path.GetRandomFileName()}.partial");
        var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, 1 << 16);

        // A process that is told to exit unwinds no stack.
        void Discard(object? sender, EventArgs e) => File.Delete(temporary);
        AppDomain.CurrentDomain.ProcessExit += Discard;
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
        finally
        {
            AppDomain.CurrentDomain.ProcessExit -= Discard;
        }
    }
}
