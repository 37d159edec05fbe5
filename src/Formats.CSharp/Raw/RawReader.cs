namespace RadarClutter.Formats;

/// <summary>Samples without a header, described by the caller or by SigMF metadata.</summary>
internal static class RawReader
{
    public const string TypeRule =
        "A type is c (complex) or r (real), then f64, f32, i32, i16, i8, u32, u16 or u8, then _le or _be above 8 bits: "
        + "ci16_le for int16 pairs, cf32_le for complex64, cf64_le for complex128.";

    public const string Hint = "If it is raw I/Q, give --dtype and --shape, as in --dtype ci16_le --shape -1,8,256.";

    public static Container Read(Bytes file, ReadOptions options, string[]? warnings = null)
    {
        var name = options.DataType ?? throw new ArgumentException($"Raw I/Q needs --dtype. {TypeRule}");
        var type = ParseType(name) ?? throw new ArgumentException($"--dtype {Wording.Quote(name)} is unknown. {TypeRule}");
        if (options.Offset < 0)
        {
            throw new ArgumentException($"--offset is {options.Offset}. Give the number of bytes before the first sample, 0 or more.");
        }

        var array = options.Offset < file.Length
            ? Describe(file, options.Offset, type, options.Shape is null ? [-1] : Sizes.Parse("--shape", options.Shape))
            : throw new RadarFileException($"--offset {options.Offset} leaves no samples in a file of {file.Length} bytes.");
        string[] swapped = ByteOrder.LooksSwapped(file, options.Offset, type.Part)
            ? [$"The numbers make more sense in the other byte order. Try --dtype {name.Trim()[..^2]}{(type.Part.BigEndian ? "le" : "be")}."]
            : [];
        return new("raw I/Q", [array with { Warnings = [.. array.Warnings, .. swapped, .. warnings ?? []] }]);
    }

    /// <summary>The type that a SigMF name stands for, or null.</summary>
    public static (NumberType Part, bool Complex)? ParseType(string name)
    {
        var parts = name.Trim().ToLowerInvariant().Split('_');
        if (parts[0] is not [var field and ('c' or 'r'), .. var number and ("f64" or "f32" or "i32" or "i16" or "i8" or "u32" or "u16" or "u8")])
        {
            return null;
        }

        var kind = number[0] switch { 'f' => NumberKind.Float, 'i' => NumberKind.Signed, _ => NumberKind.OffsetBinary };
        var size = number[1..] switch { "8" => 1, "16" => 2, "32" => 4, _ => 8 };
        return parts is [_, "le" or "be"] || (parts.Length == 1 && size == 1) ? (new(kind, size, parts[^1] == "be"), field == 'c') : null;
    }

    public static StoredArray Describe(Bytes bytes, long offset, (NumberType Part, bool Complex) type, long[] sizes)
    {
        var (length, sampleBytes, name) = (bytes.Length - offset, type.Part.Size * (type.Complex ? 2 : 1), type.Part.Name(type.Complex));
        if (length % sampleBytes == 0 && Sizes.Fit(sizes, length / sampleBytes) is { } shape)
        {
            return new("", shape, name, type.Complex, () => new PackedNumbers(bytes, offset, type.Part, length / type.Part.Size));
        }

        var needed = Sizes.KnownProduct(sizes) * sampleBytes;
        var open = sizes.Contains(-1);
        if (sizes[0] == -1 && length > needed)
        {
            var (whole, over) = Math.DivRem(length, needed);
            return Describe(bytes.Part(0, bytes.Length - over), offset, type, sizes) with
            {
                Warnings =
                [
                    $"The last {Wording.Count(over, "byte")} are left out, since the shape takes {needed} at a time; that leaves {Wording.Shape([whole, .. sizes[1..]])}. "
                    + "If the capture did not stop part-way, check --shape, --dtype and --offset.",
                ],
            };
        }

        throw new RadarFileException(
            $"The shape {Wording.Shape(sizes)} of {name} needs {(open ? "a multiple of " : "")}{needed} bytes, and the file has {length} bytes of samples"
            + $"{(open ? $", which leaves {length % needed} over" : "")}. Check --shape, --dtype and --offset, and whether the file is truncated"
            + $"{(open ? "" : "; a first size of -1 reads as much as is whole")}.");
    }
}
