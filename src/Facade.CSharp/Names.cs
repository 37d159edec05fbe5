namespace RadarClutter;

/// <summary>The fixed words that the command's output and saved maps use.</summary>
public static class Names
{
    /// <summary>A hypothesis's name, such as <c>one-edge</c>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The number is no hypothesis.</exception>
    public static string Of(Hypothesis hypothesis) => Core.Names.ofHypothesis(hypothesis.ToCore());

    /// <summary>A structure's name, such as <c>persymmetric</c>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The number is no structure.</exception>
    public static string Of(CovarianceStructure structure) => structure.ToCore() is { } named ? Core.Names.ofStructure(named.Value) : "auto";

    /// <summary>A variation's name, such as <c>power</c>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The number is no variation.</exception>
    public static string Of(Variation variation) =>
        (uint)variation < Core.Names.variations.Length ? Core.Names.variations[(int)variation] : throw CoreResult.Undefined(variation);
}
