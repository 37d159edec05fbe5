namespace RadarClutter.Formats;

/// <summary>A way to read one array of a file, from <see cref="RadarFile.Suggest"/>. It has been tried on a look of that array.</summary>
public sealed record SuggestedReading
{
    internal SuggestedReading(string variable) => Variable = variable;

    /// <summary>The name of the array; empty where a format holds one array without a name.</summary>
    public string Variable { get; }

    /// <summary>For <see cref="RadarFile.Open"/>: the options that were given, and those that were guessed. Null if no reading works.</summary>
    public ReadOptions? Options { get; internal init; }

    /// <summary>The vector of the same file that the options' matched filter takes for the transmitted pulse, if that was guessed.</summary>
    public string? Replica { get; internal init; }

    /// <summary>The <see cref="RadarData.Description"/> of the reading. Without <see cref="Options"/>, the fault, or the fact that is lacking.</summary>
    public string Description { get; internal init; } = "";

    /// <summary>The <see cref="RadarData.Pulses"/> of the reading.</summary>
    public int Pulses { get; internal init; }

    /// <summary>Its <see cref="RadarData.IsImage"/>.</summary>
    public bool IsImage { get; internal init; }

    /// <summary>Its <see cref="RadarData.Radar"/>.</summary>
    public RadarDescription? Radar { get; internal init; }

    /// <summary>Each guess that a person should check, with what to give if it is wrong.</summary>
    public IReadOnlyList<string> Doubts { get; internal init; } = [];

    /// <summary>What reading it in this way leaves out or assumes, and what is wrong with the sweeps that were tried.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The <see cref="Description"/>.</summary>
    public override string ToString() => Description;
}
