using System.Numerics;

namespace RadarClutter.Formats;

/// <summary>
/// Reads complex radar samples from NumPy, MATLAB, HDF5, NetCDF, SigMF, TIFF, ENVI, WAV, raw I/Q and text files, from makers'
/// recordings, and from folders of frames. The content decides the format, not the extension.
/// </summary>
public static class RadarFile
{
    /// <summary>
    /// Tells a file's format and lists its arrays. Of the options, only those that describe raw I/Q matter, and a range FFT, for which
    /// axes are suggested for real arrays too.
    /// </summary>
    /// <exception cref="RadarFileException">The file is missing, damaged or of no known format.</exception>
    /// <exception cref="ArgumentException">An option is malformed, or does not apply to the format.</exception>
    public static FileContents List(string path, ReadOptions? options = null) =>
        Use(path, options, keepOpen: false, (file, given) => new FileContents(file.Container, given));

    /// <summary>Opens one array as a list of looks. Uncompressed binary data stays on disk until a look is read.</summary>
    /// <exception cref="RadarFileException">The file is missing, damaged, beyond a limit, or not complex I/Q.</exception>
    /// <exception cref="ArgumentException">The options are malformed, do not fit the array, or leave open which array or axes are meant.</exception>
    public static RadarData Open(string path, ReadOptions? options = null) =>
        Use(path, options, keepOpen: true, (file, given) => new RadarData(path, file, given));

    /// <summary>
    /// Reads a vector, such as a steering vector: one row or column of complex or real numbers, or two of I and Q.
    /// <see cref="ReadOptions.Axes"/> and the steps after it are not used.
    /// </summary>
    /// <exception cref="RadarFileException">The file is missing or damaged, or the array is not a vector.</exception>
    /// <exception cref="ArgumentException">The options are malformed, or leave open which array is meant.</exception>
    public static Complex[] ReadVector(string path, ReadOptions? options = null) =>
        Use(path, options, keepOpen: false, (file, given) => VectorOf(ArrayChoice.ForVector(file.Container.Arrays, given), given));

    /// <summary>
    /// Guesses how to read a file from its arrays' shapes and a few of their samples: which array, its axes, and whether it is raw.
    /// What the options give is kept. The likeliest reading comes first, and those that failed last.
    /// </summary>
    /// <exception cref="RadarFileException">The file is missing, damaged or of no known format.</exception>
    /// <exception cref="ArgumentException">An option is malformed, or does not fit the file.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static IReadOnlyList<SuggestedReading> Suggest(string path, ReadOptions? options = null, CancellationToken cancellationToken = default) =>
        Use(path, options, keepOpen: false, (file, given) => new Suggester(path, file, given).Suggest(cancellationToken).AsReadOnly());

    /// <summary>Reads our JSON description of a radar, Infineon's <c>config.json</c>, a TI <c>.cfg</c>, or mmWave Studio's JSON.</summary>
    /// <exception cref="RadarFileException">The file is missing, damaged, none of these, or holds a value that no radar has.</exception>
    public static RadarDescription ReadDescription(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return SettingsFile.Load(path);
    }

    internal static Complex[] VectorOf(StoredArray array, ReadOptions options)
    {
        var reader = new LookReader(array, ArrayView.Vector(array, options));
        var vector = new Complex[reader.Samples];
        reader.Read(0, vector);
        return vector;
    }

    internal static T Use<T>(string path, ReadOptions? options, bool keepOpen, Func<OpenFile, ReadOptions, T> read)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        options ??= new();
        OpenFile? file = null;
        try
        {
            file = OpenFile.Open(path, options);
            var result = read(file, options);
            file = keepOpen ? null : file;
            return result;
        }
        catch (Exception error) when (RadarFileException.IsFileFault(error))
        {
            throw RadarFileException.At(path, error);
        }
        finally
        {
            file?.Dispose();
        }
    }
}
