namespace RadarClutter.Formats;

/// <summary>
/// Which array of a file to read, and what its axes mean. The notation is that of the <c>clutter</c> command, whose option
/// names the error messages use. The steps apply in the order <see cref="Reshape"/>, <see cref="Slice"/>, <see cref="Axes"/>,
/// <see cref="Dwell"/>, <see cref="BlankInvalid"/>, <see cref="Compression"/>.
/// </summary>
public sealed record ReadOptions
{
    /// <summary>
    /// The array in a container: <c>data.fp</c> in a MATLAB struct, <c>a/b/c</c> in HDF5, <c>I,Q</c> for two real arrays
    /// that hold the parts, or <c>HH+VV</c> for a stack. The name of a cell array, or of a field of a struct array, stacks its
    /// elements. Null takes the only array that fits.
    /// </summary>
    public string? Variable { get; init; }

    /// <summary>
    /// A name for each axis, such as <c>look,channel,range</c>, in the order in which the writing program shows the shape: <c>range</c>,
    /// <c>channel</c>, <c>look</c> or <c>iq</c>; <c>pulse</c> and <c>antenna</c> for frames; <c>azimuth</c> for the rows of an image. Null
    /// takes the axes that the file or its radar's settings give, and reads another 2-D array as <c>channel,range</c>.
    /// </summary>
    public string? Axes { get; init; }

    /// <summary>A part of the array in NumPy's notation, such as <c>200:209,1:</c>. Every axis stays, even under an integer.</summary>
    public string? Slice { get; init; }

    /// <summary>
    /// A shape that splits axes, such as <c>16,404,14</c> for 6464 x 14. In every format the first part of a split axis is
    /// the slowest, as in NumPy. One size may be -1.
    /// </summary>
    public string? Reshape { get; init; }

    /// <summary>The sizes of raw I/Q, slowest axis first, such as <c>-1,8,256</c>. The file's length settles a size of -1.</summary>
    public string? Shape { get; init; }

    /// <summary>The sample type of raw I/Q by its SigMF name, such as <c>ci16_le</c>. Unsigned types are offset binary.</summary>
    public string? DataType { get; init; }

    /// <summary>The bytes to skip before the first sample of raw I/Q.</summary>
    public long Offset { get; init; }

    /// <summary>Cuts a long run of pulses along the channel axis into looks of this many. A remainder is dropped, with a warning.</summary>
    public int? Dwell { get; init; }

    /// <summary>Whether each look goes through <see cref="Echoes.BlankInvalid"/>, so that masked and corrupt cells count as blanked.</summary>
    public bool BlankInvalid { get; init; }

    /// <summary>
    /// What turns raw echoes, whose samples lie along the range axis, into cells. Null for data that is compressed already. A range
    /// FFT also takes real samples, and gives cells 0 to n/2 of them.
    /// </summary>
    public RangeCompression? Compression { get; init; }

    /// <summary>
    /// What gives results their units. A maker's settings from <see cref="RadarFile.ReadDescription"/> also give the axes and the range FFT
    /// of that maker's recordings. Null takes settings that lie beside such a recording.
    /// </summary>
    public RadarDescription? Radar { get; init; }

    internal bool DescribesRawData => Shape is not null || DataType is not null || Offset != 0;

    internal bool TakesRealSamples => Compression is { IsFft: true };

    /// <summary>The options that are set: <c>variable Z, axes range,channel</c>.</summary>
    public override string ToString()
    {
        (string Name, object? Value)[] options =
        [
            ("variable ", Variable), ("type ", DataType), ("shape ", Shape), ("offset ", Offset == 0 ? null : Offset), ("reshape ", Reshape), ("slice ", Slice),
            ("axes ", Axes), ("dwells of ", Dwell), ("", BlankInvalid ? "invalid samples blanked" : null), ("", Compression), ("", Radar),
        ];
        var set = string.Join(", ", options.Where(option => option.Value is not null).Select(option => option.Name + option.Value));
        return set.Length > 0 ? set : "the only array, as channel,range";
    }
}
