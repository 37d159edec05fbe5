namespace RadarClutter.Core

open System
open System.Collections.Generic

/// The best fit of one hypothesis, in the window's scaled units.
[<Struct>]
type internal Fit =
    {
        Layout: Layout
        /// A whole log-density, with its ln π.
        LogLikelihood: float
        Parameters: int
        /// What the score adds to −2 x the log-likelihood.
        Penalty: float
    }

    member this.Score: float = -2.0 * this.LogLikelihood + this.Penalty

/// What Auto notices in the data besides edges.
[<NoEquality; NoComparison>]
type internal Findings =
    {
        Discretes: int[]
        Blanked: int[]
        Spiky: bool
        /// The correlation between neighbouring cells that the thresholds allowed for.
        NeighbourCorrelation: float
        Warnings: string[]
    }

/// All that a method says of a window.
[<Struct; NoEquality; NoComparison>]
type internal Verdict =
    {
        Rank: int
        /// In the paper's order.
        Fits: Fit[]
        Winner: int
        /// The winner's groups in range order: the one before the CUT's if any, the CUT's, the one after it if any.
        Groups: GroupEstimate[]
        Directions: Directions
        Findings: Findings
        Structure: CovarianceStructure
        /// Whether the data plainly lacks a structure that was asked for.
        LacksStructure: bool
    }

/// What the test for a target adds to a verdict, which is then on the channels beside the steering vector.
[<NoEquality; NoComparison>]
type internal Sighting =
    {
        Target: WindowTarget
        /// The training cells that differ from the others along the steering vector.
        LeftOut: int[]
        Warnings: string[]
        /// The regions in all channels, from the window and the cells that are left out. It is only called on request.
        Regions: Func<Window, int[], WindowRegion[]>
    }

module internal Verdict =
    /// The findings of the paper's models, which look for none.
    let noFindings: Findings =
        {
            Discretes = [||]
            Blanked = [||]
            Spiky = false
            NeighbourCorrelation = 0.0
            Warnings = [||]
        }

    /// The discretes, the blanked cells and some more, in range order.
    let leftOut (findings: Findings) (more: int[]) : int[] =
        let cells = ResizeArray findings.Discretes
        cells.AddRange findings.Blanked
        cells.AddRange more
        cells.Sort()
        cells.ToArray()

    let lackWarning (structure: CovarianceStructure) : string =
        "The data is not "
        + Names.ofStructure structure
        + ": a covariance without that structure fits far better, so edges may be false or missed. Calibrate the channels, or choose the structure auto or hermitian."

    /// The index of the least score. A tie goes to the earlier, simpler hypothesis.
    let winner (fits: Fit[]) : int =
        let mutable best = 0

        for index in 1 .. fits.Length - 1 do
            if fits[index].Score < fits[best].Score then
                best <- index

        best

/// How well one hypothesis fits a window.
[<Sealed>]
type HypothesisScore internal (window: Window, channels: int, fit: Fit) =
    /// The hypothesis that was fitted.
    member _.Hypothesis: Hypothesis = fit.Layout.Hypothesis

    /// The whole log-density at the estimates. For Auto it is a quasi-likelihood: the homogeneous Gaussian log-density
    /// plus half the evidence for this layout. With a steering vector it is that of the N − 1 channels beside it.
    member _.LogLikelihood: float =
        window.Scale.LogDensity(fit.LogLikelihood, channels * window.Cells.Count)

    /// The real parameters that were estimated, edge positions included.
    member _.Parameters: int = fit.Parameters

    /// −2 x the log-likelihood, plus the charge for the parameters or, in Auto, the regions' thresholds. The least wins.
    member this.Score: float = -2.0 * this.LogLikelihood + fit.Penalty

    /// The paper's K for each edge of the best fit: the number of training cells before it.
    member _.Splits: IReadOnlyList<int> =
        Array.AsReadOnly(Layout.splits window.Cells fit.Layout)

    /// The hypothesis and its score.
    override this.ToString() : string =
        FormattableString.Invariant
            $"{Names.ofHypothesis this.Hypothesis}: score {this.Score:F1}, log-likelihood {this.LogLikelihood:F1}, {fit.Parameters} parameters"

/// What a reference window holds, and which cells to train on. Immutable. Lists are built when they are read.
[<Sealed>]
type Classification internal (examined: Window, verdict: Verdict, sighting: Sighting option) =
    // Regions are worked out when they are read, which may be after a buffer has taken another look.
    let window: Window =
        { examined with
            Profile =
                examined.Profile.Lasting
                    {
                        Start = examined.Cells.Leading.Start
                        End = examined.Cells.Lagging.End
                    }
        }

    member private _.Layout: Layout = verdict.Fits[verdict.Winner].Layout

    member private _.LeftOut: int[] =
        Verdict.leftOut
            verdict.Findings
            (if sighting.IsSome then
                 sighting.Value.LeftOut
             else
                 Array.Empty())

    member private this.Columns: ResizeArray<int> =
        WindowRegion.kept window.Cells this.LeftOut this.Layout.Before (window.Cells.Secondary - this.Layout.After)

    /// The cells that were examined.
    member _.Window: WindowCells = window.Cells

    /// The hypothesis with the least score.
    member this.Hypothesis: Hypothesis = this.Layout.Hypothesis

    /// The rank of the clutter, as given or as estimated from all the window's cells together. With a steering vector,
    /// Model 2 estimates it from the regions.
    member _.Rank: int = verdict.Rank

    /// For each edge, one more than the last cell before it.
    member this.Edges: IReadOnlyList<int> =
        Array.AsReadOnly(Layout.edges window.Cells this.Layout)

    /// The places of the `TrainingCells` among the secondary cells, from 0: the columns to keep of secondary data.
    member this.TrainingColumns: IReadOnlyList<int> = this.Columns.AsReadOnly()

    /// The training cells that share the CUT's covariance, without discretes and blanked cells.
    member this.TrainingCells: IReadOnlyList<int> =
        Array.AsReadOnly(WindowRegion.cellsAt window.Cells this.Columns)

    /// The lead of the winning score over the next best.
    member _.Margin: float =
        let mutable next = Double.MaxValue

        for index in 0 .. verdict.Fits.Length - 1 do
            if index <> verdict.Winner then
                next <- min next verdict.Fits[index].Score

        next - verdict.Fits[verdict.Winner].Score

    /// Every hypothesis of the method, in the paper's order.
    member _.Scores: IReadOnlyList<HypothesisScore> =
        let channels = window.Channels - Option.count sighting
        Array.AsReadOnly(verdict.Fits |> Array.map (fun fit -> HypothesisScore(window, channels, fit)))

    /// The winner's regions: the one of the first training cells if they differ from the CUT, the CUT's, and the one of
    /// the last training cells if they differ.
    member this.Regions: IReadOnlyList<WindowRegion> =
        match sighting with
        | Some sighted -> Array.AsReadOnly(sighted.Regions.Invoke(window, this.LeftOut))
        | None ->
            Array.AsReadOnly(WindowRegion.ofLayout window this.Layout this.LeftOut verdict.Directions verdict.Groups)

    /// The structure of Model 2's covariances, as given or as chosen. Hermitian for the other methods.
    member _.Structure: CovarianceStructure = verdict.Structure

    member internal _.LacksStructure: bool = verdict.LacksStructure

    /// The test for a target in the cells under test, if the classifier has a steering vector.
    member _.Target: WindowTarget option =
        if sighting.IsSome then Some sighting.Value.Target else None

    /// Lone strong cells, such as targets, which Auto leaves out of every region.
    member _.Discretes: IReadOnlyList<int> = Array.AsReadOnly verdict.Findings.Discretes

    /// All-zero cells, which Auto leaves out of every region.
    member _.BlankedCells: IReadOnlyList<int> = Array.AsReadOnly verdict.Findings.Blanked

    /// Whether Auto was told, or found, that power varies from cell to cell more than in Gaussian clutter.
    member _.Spiky: bool = verdict.Findings.Spiky

    /// The correlation between neighbouring cells that Auto allowed for; 0 for none.
    member _.NeighbourCorrelation: float = verdict.Findings.NeighbourCorrelation

    /// What a person should know before trusting the result.
    member _.Warnings: IReadOnlyList<string> =
        let warnings = ResizeArray verdict.Findings.Warnings

        if verdict.LacksStructure then
            warnings.Add(Verdict.lackWarning verdict.Structure)

        if sighting.IsSome then
            warnings.AddRange sighting.Value.Warnings

        warnings.AddRange(Scale.warnings window.Scale)
        warnings.AsReadOnly()

    /// The decision, in a line.
    override this.ToString() : string =
        let edges =
            if this.Edges.Count > 0 then
                " at " + String.Join(" and ", this.Edges)
            else
                ""

        let cut = window.Cells.Cut

        FormattableString.Invariant
            $"Cells {cut.Start}:{cut.End}: {Names.ofHypothesis this.Hypothesis}{edges}, rank {this.Rank}, margin {this.Margin:F1}, train on {this.Columns.Count} of {window.Cells.Secondary} cells"
