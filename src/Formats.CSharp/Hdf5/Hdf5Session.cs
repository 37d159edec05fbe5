using System.Reflection;
using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace RadarClutter.Formats;

/// <summary>
/// An open HDF5 file. Every call into PureHDF goes through <see cref="Run"/>, which takes one thread at a time, ends the
/// loops that a damaged file can send it into, and turns its exceptions into ours.
/// </summary>
internal sealed class Hdf5Session : IDisposable
{
    private readonly Lock gate = new();
    private long readsLeft;

    static Hdf5Session() => H5Filter.Register(new LzfFilter());

    public Hdf5Session(Bytes bytes)
    {
        Length = bytes.Length;
        File = Run(() => H5File.Open(bytes.AsStream(0, bytes.Length, Guard)));
    }

    public NativeFile File { get; }

    public long Length { get; }

    /// <summary>The place of an object in its file, which is the same under all of its names.</summary>
    public static ulong Address(IH5Object item) => (ulong)Hidden(Hidden(item, "Reference"), "Value");

    public static bool IsBigEndian(IH5DataType type) => Hidden(Hidden(Hidden(type, "_dataType"), "BitField"), "ByteOrder").ToString() == "BigEndian";

    public T Run<T>(Func<T> call)
    {
        lock (gate)
        {
            readsLeft = 1_000_000 + (4 * Length);
            try
            {
                return call();
            }
            catch (Exception error) when (error is not RadarFileException)
            {
                var cause = error.GetBaseException();
                throw cause as RadarFileException ?? new RadarFileException(
                    $"The HDF5 content is damaged, or uses a feature that cannot be read: {Wording.Quote(cause.Message)}. Copy the file again, or rewrite it with h5repack -f GZIP=4.",
                    error);
            }
        }
    }

    public void Dispose() => File.Dispose();

    /// <summary>PureHDF 2.2 keeps byte orders and addresses to itself. Fixtures with both fail if a later version moves them.</summary>
    private static object Hidden(object owner, string name)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        return owner.GetType().GetProperty(name, Any)?.GetValue(owner) ?? owner.GetType().GetField(name, Any)?.GetValue(owner)
            ?? throw new MissingMemberException(owner.GetType().Name, name);
    }

    private void Guard()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (--readsLeft < 0)
        {
            throw new RadarFileException("The HDF5 content is damaged: its links or indexes run in a circle.");
        }
    }
}
