namespace RadarClutter.Formats;

/// <summary>
/// Saves and loads clutter maps, in a JSON format that every later release reads. An open file reads a look when it is asked
/// for, on any number of threads. Dispose it to close the file; the maps that it gave stay valid.
/// </summary>
public sealed class MapFile : IDisposable
{
    private readonly string path;
    private readonly FileStream stream;
    private readonly MapIndex index;

    private MapFile(string path, FileStream stream, MapIndex index) => (this.path, this.stream, this.index) = (path, stream, index);

    /// <summary>The numbers of the looks in the file, in its order, including those that could not be mapped.</summary>
    public IReadOnlyList<int> LookNumbers => index.Looks.AsReadOnly();

    /// <summary>Saves one map as look 0, whole or not at all.</summary>
    /// <exception cref="RadarFileException">The file cannot be written.</exception>
    public static void Save(string path, ClutterMap map)
    {
        ArgumentNullException.ThrowIfNull(map);
        ArgumentException.ThrowIfNullOrEmpty(path);
        Save(path, [new(0, map)]);
    }

    /// <summary>
    /// Reads the looks once, holding one at a time, and writes each file that is named, whole or not at all. An exception from
    /// <paramref name="looks"/> leaves older files as they were.
    /// </summary>
    /// <param name="path">The map file, which <see cref="Open"/> reads; null to write only the others.</param>
    /// <param name="looks">The maps, in rising order of their numbers.</param>
    /// <param name="labelsPath">
    /// An .npy file of int32, looks x cells, or a vector for one look: each cell's region from 0, or its area where looks were
    /// joined; -1 for a discrete, -2 for a blanked cell, -3 in a look without a map, and -4 in an object.
    /// </param>
    /// <param name="regionsPath">A CSV file with a row for each region.</param>
    /// <exception cref="ArgumentException">No look has a map, the numbers do not rise, or labels are asked of looks of unequal length.</exception>
    /// <exception cref="RadarFileException">A file cannot be written.</exception>
    public static void Save(string? path, IEnumerable<LookMap> looks, string? labelsPath = null, string? regionsPath = null)
    {
        ArgumentNullException.ThrowIfNull(looks);
        var sinks = new List<IMapSink>();
        Action Within(string? file, Func<Stream, IMapSink> open, Action inner) => file is null ? inner : () => WholeFile.Write(file, stream =>
        {
            sinks.Add(open(stream));
            inner();
        });

        var write = Within(regionsPath, stream => new RegionSink(stream), () => Feed(looks, sinks));
        write = Within(labelsPath, stream => new LabelSink(stream), write);
        Within(path, stream => new JsonSink(stream), write)();
    }

    /// <summary>Loads the map of a file that holds one look.</summary>
    /// <exception cref="RadarFileException">The file is missing, damaged, of a newer format version, or holds several looks.</exception>
    public static ClutterMap Load(string path)
    {
        using var file = Open(path);
        return (file.LookNumbers is [var only] ? file.Read(only) : null)
            ?? throw new RadarFileException($"{Wording.Printable(path)}: The file holds {Wording.Count(file.LookNumbers.Count, "look")}, not one map. Choose a look with MapFile.Open and Read.");
    }

    /// <summary>Saves a running map, whole or not at all, so that <see cref="LoadRunning"/> can go on with it. The file also serves as its latest map.</summary>
    /// <exception cref="ArgumentException">No look has been added yet.</exception>
    /// <exception cref="InvalidOperationException">Another thread is adding a look.</exception>
    /// <exception cref="RadarFileException">The file cannot be written.</exception>
    public static void SaveRunning(string path, RunningMap running)
    {
        ArgumentNullException.ThrowIfNull(running);
        ArgumentException.ThrowIfNullOrEmpty(path);
        var (kept, map) = running.Snapshot() ?? throw new ArgumentException("The running map has no look yet, so there is nothing to save. Add one first.");
        Save(path, [new(0, map) { Running = (running, kept) }]);
    }

    /// <summary>Loads a running map with its memory and its mapper's options.</summary>
    /// <param name="path">A file that <see cref="SaveRunning"/> wrote.</param>
    /// <param name="mapper">Replaces the saved options. A file of release 1.1.0 holds none, and without this gets the defaults.</param>
    /// <exception cref="ArgumentOutOfRangeException">The mapper's method is not Auto.</exception>
    /// <exception cref="RadarFileException">The file is missing, damaged, of a newer format version, or holds no running map.</exception>
    public static RunningMap LoadRunning(string path, ClutterMapper? mapper = null)
    {
        // A wrong mapper is the caller's fault, and must not be reported as the file's.
        _ = new RunningMap(mapper);
        using var file = Open(path);
        return file.Read(file.LookNumbers[^1], (entry, look) => MapJsonReader.ReadRunning(entry, look, mapper))
            ?? throw new RadarFileException($"{Wording.Printable(path)}: The file holds maps, but no running one. Save that with MapFile.SaveRunning, or start a new one.");
    }

    /// <summary>Opens a file, checks its version, and finds its looks.</summary>
    /// <exception cref="RadarFileException">The file is missing, damaged, or of a newer format version.</exception>
    public static MapFile Open(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        FileStream? stream = null;
        try
        {
            stream = new(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);
            return new(path, stream, MapIndex.Of(stream.CanSeek ? stream : throw new IOException("A map cannot be read from a pipe. Name a file.")));
        }
        catch (Exception error) when (RadarFileException.IsFileFault(error))
        {
            stream?.Dispose();
            throw RadarFileException.At(path, error);
        }
    }

    /// <summary>Reads the map of one of the <see cref="LookNumbers"/>, or gives null if that look could not be mapped.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The file holds no look of this number.</exception>
    /// <exception cref="RadarFileException">The look's entry is damaged. Other looks may still be read.</exception>
    public ClutterMap? Read(int look) => Read(look, MapJsonReader.Read);

    /// <summary>Closes the file.</summary>
    public void Dispose() => stream.Dispose();

    /// <summary>The file and its size, in a line.</summary>
    public override string ToString() => $"{Wording.Printable(path)}: maps of {Wording.Count(LookNumbers.Count, "look")}";

    private T Read<T>(int look, Func<ReadOnlyMemory<byte>, int, T> parse)
    {
        if (!index.Entries.TryGetValue(look, out var entry))
        {
            throw new ArgumentOutOfRangeException(
                null, $"{Wording.Printable(path)} holds no map of look {look}: its looks run from {index.Looks[0]} to {index.Looks[^1]}. Map that look too, or leave it out.");
        }

        try
        {
            var bytes = new byte[entry.Length];
            return parse(bytes.AsMemory(0, RandomAccess.Read(stream.SafeFileHandle, bytes, entry.Start)), look);
        }
        catch (Exception error) when (RadarFileException.IsFileFault(error))
        {
            throw RadarFileException.At(path, error);
        }
    }

    private static void Feed(IEnumerable<LookMap> looks, List<IMapSink> sinks)
    {
        var (last, mapped) = (-1, false);
        foreach (var look in looks)
        {
            ArgumentNullException.ThrowIfNull(look, nameof(looks));
            last = look.Look > last ? look.Look : throw new ArgumentException($"Look {look.Look} is out of order. Number the looks upwards, from 0 or more.");
            mapped |= look.Map is not null;
            sinks.ForEach(sink => sink.Add(look));
        }

        if (!mapped)
        {
            throw new ArgumentException("No look has a map, so there is nothing to save.");
        }

        sinks.ForEach(sink => sink.Finish());
    }
}
