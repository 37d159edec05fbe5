using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace RadarClutter;

/// <summary>
/// Says whether a reference window is homogeneous, where its edges are, and which cells to train on. Immutable and
/// thread-safe: make one and keep it. It never changes its input.
/// </summary>
/// <remarks>
/// A wrong option, a window that does not fit and a problem beyond the limits (1024 channels, 4096 cells a window) throw
/// <see cref="ArgumentOutOfRangeException"/>. Faults of the data, such as a NaN, throw a plain <see cref="ArgumentException"/>.
/// </remarks>
public sealed class WindowClassifier
{
    /// <summary>Checks the options. Without any, the method is Auto with 1% false alarms.</summary>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range, or the method would ignore it.</exception>
    public WindowClassifier(ClassifierOptions? options = null)
    {
        Options = options ?? new();
        ClassifierOptions.RefuseUnless(false, Options.LargestObject, "largest object", "maps");
        Inner = Core.ClassifierModule.create(Options.ToCore()).OrThrow();
    }

    /// <summary>The options that it was made from.</summary>
    public ClassifierOptions Options { get; }

    internal Core.Classifier Inner { get; }

    /// <summary>Classifies the window around some cells under test, with the options' training and guard cells.</summary>
    public Classification Classify(RangeProfile profile, CellRange cut)
    {
        ArgumentNullException.ThrowIfNull(profile);
        return new(Core.ClassifierModule.classify(Inner, profile.Inner, cut.ToCore()).OrThrow());
    }

    /// <summary>
    /// Classifies a window given as channels x cells arrays of the cells under test and of the training cells, whose first half
    /// lies before the CUT. The result numbers all cells in range order from 0; <see cref="Classification.TrainingColumns"/>
    /// indexes <paramref name="secondary"/>.
    /// </summary>
    public Classification Classify(Complex[,] primary, Complex[,] secondary)
    {
        ArgumentNullException.ThrowIfNull(primary);
        ArgumentNullException.ThrowIfNull(secondary);
        return new(Core.ClassifierModule.classifyArrays(Inner, primary, secondary).OrThrow());
    }

    /// <inheritdoc cref="Classify(Complex[,], Complex[,])"/>
    public Classification Classify(Matrix<Complex> primary, Matrix<Complex> secondary)
    {
        ArgumentNullException.ThrowIfNull(primary);
        ArgumentNullException.ThrowIfNull(secondary);
        return Classify(primary.ToArray(), secondary.ToArray());
    }

    /// <summary>Like the overload for arrays, from samples in which the channel varies fastest.</summary>
    public Classification Classify(ReadOnlySpan<Complex> primary, ReadOnlySpan<Complex> secondary, int channels) =>
        new(Core.ClassifierModule.classifySamples(Inner, channels, primary, secondary).OrThrow());
}
