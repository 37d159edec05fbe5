namespace RadarClutter.Formats;

/// <summary>Names the formats that are not read, with the way to convert each.</summary>
internal static class OtherFormats
{
    private const string ThenSave = "and save the samples with numpy.save";

    /// <summary>Signatures so long that raw samples do not start with one by chance.</summary>
    public static string? Packing(ReadOnlySpan<byte> head) => head switch
    {
        [0x1F, 0x8B, 8, < 0x20, ..] => "The file is compressed with gzip twice. Unpack it with gunzip.",
        [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, 0x59, ..] => "The file is compressed with bzip2. Unpack it with bunzip2.",
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0, ..] => "The file is compressed with xz. Unpack it with unxz.",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "The file is compressed with Zstandard. Unpack it with unzstd.",
        [0x04, 0x22, 0x4D, 0x18, ..] => "The file is compressed with LZ4. Unpack it with unlz4.",
        [(byte)'7', (byte)'z', 0xBC, 0xAF, 0x27, 0x1C, ..] => "This is a 7-Zip archive. Unpack it with 7z x.",
        [(byte)'R', (byte)'a', (byte)'r', (byte)'!', 0x1A, 7, ..] => "This is a RAR archive. Unpack it with unrar x.",
        _ => null,
    };

    public static string? Advice(ReadOnlySpan<byte> head) => Packing(head) ?? head switch
    {
        [0x80, >= 2 and <= 5, 0x95 or (byte)'c' or (byte)'}' or (byte)']', ..] => "This is a Python pickle, and those are never loaded. Save the array with numpy.save.",
        [0x0E, 0x03, 0x13, 0x01, ..] => "This is HDF4. Convert it with h4toh5.",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "This is an Excel 97 workbook or another Office file. Save the sheet as CSV.",
        _ when head.StartsWith("NITF0"u8) => $"This is NITF. Load it with sarpy or GDAL, {ThenSave}.",
        _ when head.StartsWith("CPHD/"u8) => $"This is CPHD phase history. Load it with sarpy, {ThenSave}.",
        _ when head.StartsWith("TDSm"u8) => $"This is LabVIEW's TDMS. Load it with npTDMS, {ThenSave}.",
        _ when head.StartsWith("PAR1"u8) || head.StartsWith("ARROW1"u8) => "This is a Parquet or Arrow table. Load it with pandas, and save it with to_csv.",
        _ when head.StartsWith("SIMPLE  ="u8) => $"This is FITS. Load it with astropy, {ThenSave}.",
        _ when head.Length > 12 && head[8..].StartsWith("WAVE"u8) => $"This is a big-endian WAV file, or its start is damaged. Load it with scipy.io.wavfile, {ThenSave}.",
        _ when head.StartsWith("Octave-1-"u8) => "This is Octave's own binary format. Save it with save -v7.",
        _ when head.StartsWith("MATLAB "u8) && head.IndexOf(" MAT-file"u8) == 10 => "The MAT-file is truncated, or its header is damaged. Copy or save it again.",
        _ when head.StartsWith("version https://git-lfs"u8) => "This is a Git LFS pointer, not the data. Fetch it with git lfs pull.",
        _ => null,
    };
}
