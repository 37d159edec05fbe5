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
        var inner = Core.ClassifierModule.create(Options.ToCore()).OrThrow();
        inner = Options.Structure is { } structure ? Core.ClassifierModule.withStructure(structure.ToCore(), inner).OrThrow() : inner;
        Inner = Options.Steering is { } steering ? Core.ClassifierModule.withTarget([.. steering], Options.TargetFalseAlarmRate ?? 1e-3, inner).OrThrow() : inner;
    }

    /// <summary>The options that it was made from.</summary>
    public ClassifierOptions Options { get; }

    internal Core.Classifier Inner { get; }

    /// <summary>Classifies the window around some cells under test, with the options' training and guard cells.</summary>
    public Classification Classify(RangeProfile profile, CellRange cut) => Classify(profile, cut, CancellationToken.None);

    /// <summary>The same, for a window that may take long: the largest take up to a minute.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Classification Classify(RangeProfile profile, CellRange cut, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(profile);
        return new(Core.ClassifierModule.classifyUntil(cancellationToken, Inner, profile.Inner, cut.ToCore()).OrThrow());
    }

    /// <summary>
    /// Classifies the window at every position where both sides are whole, in range order, as the sequence is read. Model 2
    /// shares its work between neighbouring windows.
    /// </summary>
    /// <param name="profile">The look to slide along.</param>
    /// <param name="cutCells">The cells under test in each window.</param>
    /// <param name="onFailure">
    /// Is given the cells under test and the error of each window that cannot be classified, as among blanked cells, and the slide
    /// goes on. Without it that error is thrown.
    /// </param>
    /// <param name="cancellationToken">Ends the sequence with <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The profile is too short for one window.</exception>
    public IEnumerable<Classification> Slide(
        RangeProfile profile, int cutCells, Action<CellRange, ArgumentException>? onFailure = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(profile);
        var first = Core.ClassifierModule.starts(Inner, profile.Inner, cutCells).OrThrow().Start;
        return Windows();

        IEnumerable<Classification> Windows()
        {
            foreach (var (index, result) in Core.ClassifierModule.slideUntil(cancellationToken, Inner, profile.Inner, cutCells).Index())
            {
                if (result.IsOk || onFailure is null)
                {
                    yield return new(result.OrThrow());
                }
                else
                {
                    onFailure(new(first + index, first + index + cutCells), CoreResult.ToException(result.ErrorValue));
                }
            }
        }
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

    /// <summary>The classifier's options.</summary>
    public override string ToString() => $"WindowClassifier with {Options}";
}
