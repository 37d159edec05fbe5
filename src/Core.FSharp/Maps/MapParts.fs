namespace RadarClutter.Core

open System
open System.Collections.Generic

/// A run of cells with one kind of clutter, whose power may follow a trend and carry texture. Its estimates leave out
/// objects, discretes and blanked cells. Immutable.
[<Sealed>]
type MapRegion
    internal
    (
        cells: CellRange,
        powerDb: float,
        noisePower: float,
        clutterEigenvalues: float[],
        textureDb: float,
        trendDb: float[],
        area: int option
    ) =
    /// Every cell from one edge to the next, objects, discretes and blanked cells included.
    member _.Cells: CellRange = cells

    /// The mean power of one sample, in dB of the data's own units.
    member _.PowerDb: float = powerDb

    /// The noise power in one channel.
    member _.NoisePower: float = noisePower

    /// The power that the clutter adds to the noise along each of its directions, largest first.
    member _.ClutterEigenvalues: IReadOnlyList<float> = Array.AsReadOnly clutterEigenvalues

    /// The number of the clutter's directions; 0 for white noise.
    member _.Rank: int = clutterEigenvalues.Length

    /// The standard deviation of the local power about its trend, without the speckle's, in dB. 0 for Gaussian clutter,
    /// and for the paper's models, which measure none.
    member _.TextureDb: float = textureDb

    /// The mean power in dB at evenly spaced places, from the region's first cell to its last. Empty where it is level.
    member _.TrendDb: IReadOnlyList<float> = Array.AsReadOnly trendDb

    /// Where adjacent looks were joined, the number of the area that the region is part of.
    member _.Area: int option = area

    /// The region, in a line.
    override _.ToString() : string =
        FormattableString.Invariant
            $"cells {cells.Start}:{cells.End} at {powerDb:F1} dB, rank {clutterEigenvalues.Length}"

/// A short run of cells that is stronger than the clutter on both sides: a ship, a building, or a small island. It is
/// tested against the region that holds it, and never trained on. Immutable.
[<Sealed>]
type MapObject internal (cells: CellRange, powerDb: float) =
    /// From its first strong cell to its last.
    member _.Cells: CellRange = cells

    /// The mean power of one sample, in dB of the data's own units.
    member _.PowerDb: float = powerDb

    /// The object, in a line.
    override _.ToString() : string =
        FormattableString.Invariant $"object in cells {cells.Start}:{cells.End} at {powerDb:F1} dB"

/// The place where one region ends and the next begins. Immutable.
[<Sealed>]
type MapEdge internal (cell: int, sizeDb: float, kind: Variation, strength: float) =
    /// The first cell of the later region.
    member _.Cell: int = cell

    /// The later region's power over the earlier one's where they meet, in dB; negative where power falls with range.
    member _.SizeDb: float = sizeDb

    /// How the two regions differ. Model 1 always says directional, and Model 2 arbitrary.
    member _.Kind: Variation = kind

    /// The evidence over its threshold, so at least 1. For the paper's models it is the share of the windows' votes over
    /// one half, so at most 2.
    member _.Strength: float = strength

    /// The edge, in a line.
    override _.ToString() : string =
        FormattableString.Invariant $"edge at cell {cell}, {sizeDb:F1} dB"

/// What one position of the paper's sliding window said. Immutable.
[<Sealed>]
type MapWindow internal (cut: CellRange, hypothesis: Hypothesis, edges: int[], trainingCells: int[]) =
    /// The cells under test at this position.
    member _.Cut: CellRange = cut

    /// The hypothesis with the least score.
    member _.Hypothesis: Hypothesis = hypothesis

    /// The edges that this window voted for.
    member _.Edges: IReadOnlyList<int> = Array.AsReadOnly edges

    /// The window's training cells that share the CUT's covariance.
    member _.TrainingCells: IReadOnlyList<int> = Array.AsReadOnly trainingCells

    /// The position and its decision, in a line.
    override _.ToString() : string =
        FormattableString.Invariant $"{hypothesis} at cells {cut.Start}:{cut.End}"
