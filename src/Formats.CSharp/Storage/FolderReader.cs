namespace RadarClutter.Formats;

/// <summary>Reads a folder with one file a frame. The first file says what all hold, and the others are opened as their frames are read.</summary>
internal sealed class FolderReader(ReadOptions options) : IDisposable
{
    /// <summary>Threads read neighbouring frames, so a few files stay open.</summary>
    private const int MostOpen = 16;

    private static readonly string[] Companions = [".json", ".cfg", ".hdr", ".xml", ".md", ".log", ".png", ".jpg", ".svg", ".pdf", ".py", ".m", ".sigmf-meta"];

    private readonly List<(string Path, OpenFile File)> open = [];
    private readonly Lock gate = new();
    private bool disposed;

    /// <summary>The files of the kind that takes the most bytes, in natural order, and how many others could hold samples.</summary>
    public static (List<string> Frames, int LeftOut) Files(string folder)
    {
        var files = new DirectoryInfo(folder).EnumerateFiles()
            .Where(file => !file.Name.StartsWith('.') && !Companions.Contains(file.Extension, StringComparer.OrdinalIgnoreCase)).Take(10 * ReadLimits.Arrays).ToList();
        var kind = FrameSeries.InOrder(files, file => file.Name).GroupBy(file => file.Extension, StringComparer.OrdinalIgnoreCase).MaxBy(group => group.Sum(file => file.Length))?.ToList()
            ?? throw new RadarFileException("The folder holds no file of samples. Name the folder that holds the frames themselves, or one file.");
        var series = kind.GroupBy(file => FrameSeries.Pattern(file.Name)).OrderByDescending(group => group.Count()).ToList();
        return series is [var first, var second, ..] && first.Count() == second.Count()
            ? throw new RadarFileException(
                $"The folder's files are no single series of frames: it has both {Wording.Quote(first.First().Name)} and {Wording.Quote(second.First().Name)}. "
                + "Name one file, or keep in a folder only files whose names differ by a number.")
            : ([.. series[0].Select(file => Path.Join(folder, file.Name))], files.Count - series[0].Count());
    }

    public static Container Read(List<string> paths, int leftOut, ReadOptions options)
    {
        var reader = new FolderReader(options);
        var first = reader.In(paths[0], file => file.Container);
        var (from, to) = (Wording.Quote(Path.GetFileName(paths[0])), Wording.Quote(Path.GetFileName(paths[^1])));
        StoredArray Series(StoredArray frame)
        {
            var planes = new Lazy<long?>(() => reader.In(paths[0], file => Like(frame, file).Open().PlaneLength));
            var stack = ArrayStack.Of(frame.Name, paths.ConvertAll(path => frame with { Open = () => new Frame(reader, path, frame, planes.Value), Written = null }));
            return FrameSeries.AsLooks(stack, frame) with
            {
                IsAlias = frame.IsAlias,
                Warnings = leftOut == 0 ? stack.Warnings : [.. stack.Warnings, $"The frames are the files from {from} to {to}. That leaves out {Wording.Count(leftOut, "other file")}."],
            };
        }

        return new($"folder of {paths.Count} files of {first.Format}", first.Arrays.ConvertAll(array => array.Problem is null ? Series(array) : array), reader);
    }

    public void Dispose()
    {
        lock (gate)
        {
            disposed = true;
            open.ForEach(kept => kept.File.Dispose());
            open.Clear();
        }
    }

    private static StoredArray Like(StoredArray first, OpenFile file) =>
        file.Container.Arrays.FindLast(array => array.Name == first.Name) is not { Problem: null } array ? throw new RadarFileException($"It has no array {Wording.Quote(first.Name)}, as the first file has.")
        : array.IsLaidOutLike(first) && array.IsComplex == first.IsComplex ? array
        : throw new RadarFileException($"{array.Subject} is unlike the first file's in its shape or order of storage: that is {Wording.Shape(first.Shape)}, {first.ElementType}.");

    /// <summary>Uses one file, and names it in any fault.</summary>
    private T In<T>(string path, Func<OpenFile, T> use)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(disposed, this);
            try
            {
                if (open.Find(kept => kept.Path == path).File is not { } file)
                {
                    open.Add((path, file = OpenFile.Open(path, options)));
                    if (open.Count > MostOpen)
                    {
                        open[0].File.Dispose();
                        open.RemoveAt(0);
                    }
                }

                return use(file);
            }
            catch (Exception error) when (RadarFileException.IsFileFault(error))
            {
                throw RadarFileException.At(Path.GetFileName(path), error);
            }
        }
    }

    private sealed class Frame(FolderReader reader, string path, StoredArray like, long? planeLength) : Numbers
    {
        private static readonly System.Runtime.CompilerServices.ConditionalWeakTable<StoredArray, Numbers> Opened = [];

        public override long? PlaneLength => planeLength;

        public override void Read(long first, Span<double> into)
        {
            lock (reader.gate)
            {
                var numbers = reader.In(path, file => Opened.GetValue(Like(like, file), array => array.Open()));
                try
                {
                    (numbers.PlaneLength == planeLength ? numbers : throw new RadarFileException("It keeps I and Q in another way than the first file.")).Read(first, into);
                }
                catch (Exception error) when (RadarFileException.IsFileFault(error))
                {
                    throw RadarFileException.At(Path.GetFileName(path), error);
                }
            }
        }
    }
}
