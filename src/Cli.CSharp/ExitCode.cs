namespace RadarClutter.Cli;

/// <summary>What scripts can rely on.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int BadData = 1;
    public const int WrongCall = 2;

    /// <summary>128 plus the signal's number, as shells report it.</summary>
    public const int Interrupted = 130;
    public const int Terminated = 143;
}

/// <summary>A fault of the samples, which ends the command with <see cref="ExitCode.BadData"/>.</summary>
internal sealed class BadDataException(string message) : Exception(message)
{
    /// <summary>The library reports faults of the data as a plain <see cref="ArgumentException"/>, and wrong options as a subclass.</summary>
    public static bool IsCause(Exception error) =>
        error is BadDataException or Formats.RadarFileException || error.GetType() == typeof(ArgumentException);
}
