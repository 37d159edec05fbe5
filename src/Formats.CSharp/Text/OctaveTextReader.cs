using System.Globalization;

namespace RadarClutter.Formats;

/// <summary>
/// Lists what Octave's <c>save</c> writes when no format is named: each variable is a block of <c># key: value</c> lines
/// followed by its numbers, or by a block for each of its members.
/// </summary>
internal sealed class OctaveTextReader(Queue<OctaveTextReader.Block> blocks, Paged<double> numbers)
{
    private readonly List<StoredArray> arrays = [];

    public static bool Matches(TextFile file)
    {
        using var lines = file.Lines();
        var named = false;
        for (var seen = 0; seen < 4 && lines.MoveNext(); seen++)
        {
            var (key, value) = Entry(lines.Text);
            if (named && key == "type" && value.Split(' ')[^1] is "matrix" or "scalar" or "struct" or "cell" or "string" or "sq_string" or "bool" or "range" or "double_range" or "handle")
            {
                return true;
            }

            named |= key == "name";
        }

        return false;
    }

    public static Container Read(TextFile file)
    {
        var (blocks, numbers) = (new Queue<Block>(), new Paged<double>());
        using var lines = file.Lines();
        for (Block? block = null; lines.MoveNext();)
        {
            var (key, value) = Entry(lines.Text);
            if (key == "name")
            {
                ReadLimits.CheckArrays(blocks.Count + 1);
                blocks.Enqueue(block = new(value, lines.Number, numbers.Count));
            }
            else
            {
                block?.Take(key, value, lines, numbers);
            }
        }

        var reader = new OctaveTextReader(blocks, numbers);
        while (blocks.Count > 0)
        {
            reader.List(name => name, 0);
        }

        var repeated = reader.arrays.CountBy(array => array.Name).Where(name => name.Value > 1).Select(name => name.Key).ToHashSet();
        return new("Octave text", reader.arrays.ConvertAll(array =>
            repeated.Contains(array.Name) ? array with { Problem = "several variables have this name. Save the file with save -v7" } : array));
    }

    private static (string Key, string Value) Entry(ReadOnlySpan<char> line) =>
        line.TrimStart() is ['#', ' ', .. var rest] && rest.IndexOf(':') is > 0 and var colon ? (rest[..colon].ToString(), rest[(colon + 1)..].Trim().ToString()) : ("", "");

    /// <summary>Lists the next block and its members. Its own name makes its path.</summary>
    private void List(Func<string, string> pathOf, int depth, Func<string, long, long, string>? elementPath = null)
    {
        var block = depth <= ReadLimits.Nesting ? blocks.Dequeue() : throw new RadarFileException($"A variable cannot be read: {ReadLimits.NestedTooDeep}.");
        var path = pathOf(block.Name);
        var members = block.Type == "cell" ? ReadLimits.CountElements(block.Shape) : block.Type is "scalar struct" or "struct" or "class" ? block.Length : 0;
        for (long index = 0; index < members && blocks.Count > 0; index++)
        {
            // Each field of a struct array is written as a cell array.
            var at = index;
            List(
                name => block.Type != "cell" ? $"{path}.{name}" : elementPath?.Invoke(block.Name, at, members) ?? MatlabNames.Cell(path, at),
                depth + 1,
                block.Type == "struct" ? (field, element, count) => MatlabNames.Field(path, element, count, field) : null);
        }

        if (members <= 0)
        {
            arrays.Add(Describe(block, path));
        }
    }

    private StoredArray Describe(Block block, string path)
    {
        if (!block.IsMatrix)
        {
            return StoredArray.Unusable(path, [], Wording.Printable(block.Type), "it is not a full numeric matrix");
        }

        // A matrix is written row by row; under ndims, the elements come column by column.
        var array = new StoredArray(path, block.Shape, block.IsComplex ? "complex128" : "float64", block.IsComplex, () => new ParsedNumbers(numbers, block.Start));
        return block.Values != array.Count
            ? throw new RadarFileException($"The file is truncated or damaged: {Wording.Quote(path)} at line {block.Line} should have {array.Count} values, and has {block.Values}.")
            : block.ListsSizes ? array.InColumnOrder() : array;
    }

    /// <summary>A variable's name, the line that gives it, and where its numbers start among all.</summary>
    internal sealed record Block(string Name, int Line, int Start)
    {
        private bool awaitsSizes;

        public string Type { get; private set; } = "unknown";

        public long[] Shape { get; private set; } = [-1, -1];

        public long Length { get; private set; }

        public long Values { get; private set; }

        public bool ListsSizes { get; private set; }

        public bool IsMatrix { get; private set; }

        public bool IsComplex { get; private set; }

        /// <summary>Takes in one of the lines below the name.</summary>
        public void Take(string key, string value, TextLines line, Paged<double> numbers)
        {
            switch (key)
            {
                case "type":
                    Type = value.Replace("global ", "", StringComparison.Ordinal);
                    IsComplex = Type.Contains("complex", StringComparison.Ordinal);
                    IsMatrix = Type.Split(' ').Where(word => word is not ("float" or "complex") && !word.Contains("int", StringComparison.Ordinal)).ToList() is ["matrix"];
                    break;
                case "rows": Shape = [Size(value), Shape[^1]]; break;
                case "columns": Shape = [Shape[0], Size(value)]; break;
                case "length": Length = Size(value); break;
                case "ndims": (ListsSizes, awaitsSizes) = (true, true); break;
                case "" when awaitsSizes && !line.IsComment: (Shape, awaitsSizes) = ([.. Delimiter.Space.Split(line.Text.ToString()).Select(Size).DefaultIfEmpty(-1)], false); break;
                case "" when IsMatrix && !line.IsComment: TakeNumbers(line, numbers); break;
            }
        }

        private static long Size(string text) => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var size) ? size : -1;

        private void TakeNumbers(TextLines line, Paged<double> numbers)
        {
            var text = line.Text;
            for (var position = 0; Delimiter.Space.Next(text, ref position, out var word); Values++)
            {
                var field = NumberParser.Parse(word.IndexOf("NA") < 0 ? word : word.ToString().Replace("NA", "NaN", StringComparison.Ordinal));
                TextFile.CheckValues(numbers.Count);
                numbers.Add(field.IsNumber ? field.Value.Real : throw new RadarFileException($"Line {line.Number}: {Wording.Quote(word.ToString())} is not a number."));
                if (IsComplex)
                {
                    numbers.Add(field.Value.Imaginary);
                }
            }
        }
    }

    private sealed class ParsedNumbers(Paged<double> numbers, int start) : Numbers
    {
        public override void Read(long first, Span<double> into)
        {
            for (var i = 0; i < into.Length; i++)
            {
                into[i] = numbers[start + (int)first + i];
            }
        }
    }
}
