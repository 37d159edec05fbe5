namespace RadarClutter.Formats;

/// <summary>
/// A file is missing, damaged, beyond a limit, not I/Q data, or cannot be written. The message names the file and the cause.
/// Options that are wrong, or do not fit the file, raise <see cref="ArgumentException"/> instead.
/// </summary>
public sealed class RadarFileException : IOException
{
    /// <summary>Reports a fault of a file in words meant for the person who gave it.</summary>
    public RadarFileException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }

    /// <summary>Whether an exception comes from a file or the file system, and not from a mistake in the program.</summary>
    internal static bool IsFileFault(Exception error) => error is IOException or UnauthorizedAccessException or InvalidDataException;

    /// <summary>The same fault with the file's name in front, which the parsers do not know.</summary>
    internal static RadarFileException At(string path, Exception error)
    {
        var cause = error switch
        {
            FileNotFoundException or DirectoryNotFoundException => "There is no such file or folder.",
            UnauthorizedAccessException when Directory.Exists(path) => "This is a folder. Name a file.",
            UnauthorizedAccessException => "Permission is denied.",
            InvalidDataException => $"The file is damaged or truncated. {error.Message}",
            _ => error.Message,
        };
        return new($"{Wording.Printable(path)}: {cause}", error);
    }
}
