namespace RadarClutter.Core

open System
open System.Collections.Generic
open System.Numerics

/// What a method estimated for one group of cells, in the window's scaled units.
[<Struct; NoEquality; NoComparison>]
type internal GroupEstimate =
    {
        NoisePower: float
        /// The clutter's own eigenvalues, without the noise and with any gains applied.
        ClutterEigenvalues: float[]
        /// Model 1's γ, and empty for the other methods.
        Gains: float[]
        /// How the group differs from the CUT's, which itself has `ValueNone`.
        Variation: Variation voption
    }

/// Gives the unit vectors, as columns, along which a region's clutter eigenvalues lie: from the window, the region's
/// cells and the number of vectors. It is only called on request.
type internal Directions = Func<Window, int[], int, Complex[,]>

/// The cells of a window that share one covariance, and its estimate. Immutable.
[<Sealed>]
type WindowRegion
    internal
    (window: Window, cells: int[], estimate: GroupEstimate, directions: Directions, powerDb: float, cutDb: float) =
    /// The cells in range order, without guard cells, discretes and blanked cells. They may lie on both sides of the CUT.
    member _.Cells: IReadOnlyList<int> = Array.AsReadOnly cells

    /// Whether this is the region of the cells under test.
    member _.HoldsCut: bool = estimate.Variation.IsNone

    /// How the region differs from the CUT's, which itself has `None`.
    member _.Variation: Variation option = Option.ofValueOption estimate.Variation

    /// The mean power of one sample, in dB of the data's own units.
    member _.PowerDb: float = powerDb

    /// The region's power over that of the CUT's region, in dB; negative where it is weaker.
    member _.RelativePowerDb: float = powerDb - cutDb

    /// The noise power in one channel.
    member _.NoisePower: float = window.Scale.Power estimate.NoisePower

    /// The power that the clutter adds to the noise along each of its directions.
    member _.ClutterEigenvalues: IReadOnlyList<float> =
        Array.AsReadOnly(Array.map window.Scale.Power estimate.ClutterEigenvalues)

    /// Model 1's gain along each direction, relative to the CUT. Empty for the other methods.
    member _.Gains: IReadOnlyList<float> = Array.AsReadOnly estimate.Gains

    /// Computes the estimated covariance, channels x channels: the clutter plus white noise.
    ///
    /// It describes the region, and is not for building a filter. The CUT's region includes the cells under test, so a
    /// target there is in its covariance, and a filter would cancel it. Model 1 is the worst case, as it takes its powers
    /// from those cells alone and its directions from the whole window. For a filter, call `Covariance.sample` with
    /// Auto's `TrainingCells`, or use a `Detector`: the paper's models may take a target for a change of clutter.
    member this.Covariance() : Complex[,] =
        let eigenvalues = this.ClutterEigenvalues
        let vectors = directions.Invoke(window, cells, eigenvalues.Count)
        LowRank.covariance this.NoisePower (Seq.toArray eigenvalues) vectors

    /// The region's size, power and difference from the CUT's.
    override this.ToString() : string =
        let difference =
            if this.HoldsCut then
                "with the CUT"
            else
                FormattableString.Invariant $"{this.RelativePowerDb:F1} dB against the CUT"

        FormattableString.Invariant $"{cells.Length} cells at {powerDb:F1} dB, {difference}"

module internal WindowRegion =
    /// The mean power of the cells. Blanked cells have none at all, so they are given the noise that the fit gives them.
    let private powerDb (window: Window) (cells: int[]) (estimate: GroupEstimate) : float =
        let power = Scale.meanPower window.Profile window.Scale cells
        window.Scale.PowerDb(if power > 0.0 then power else estimate.NoisePower)

    // These use ResizeArray, which comes precompiled. FSharp.Core's filters and sorts are compiled at every start.

    /// The positions from `first` up to `stop` whose cells are not in the sorted `leftOut`.
    let kept (cells: WindowCells) (leftOut: int[]) (first: int) (stop: int) : ResizeArray<int> =
        let positions = ResizeArray(stop - first)

        for position in first .. stop - 1 do
            if leftOut.Length = 0 || Array.BinarySearch(leftOut, cells.CellAt position) < 0 then
                positions.Add position

        positions

    /// The cells at some positions, in range order.
    let cellsAt (cells: WindowCells) (positions: ResizeArray<int>) : int[] =
        let found = ResizeArray positions.Count

        for position in positions do
            found.Add(cells.CellAt position)

        found.Sort()
        found.ToArray()

    /// The regions of a layout, in the order of their estimates. `leftOut` is sorted.
    let ofLayout
        (window: Window)
        (layout: Layout)
        (leftOut: int[])
        (directions: Directions)
        (estimates: GroupEstimate[])
        : WindowRegion[] =
        let secondary = window.Cells.Secondary
        let firstAfter = secondary - layout.After
        let own = kept window.Cells leftOut layout.Before firstAfter
        own.AddRange(kept window.Cells leftOut secondary window.Cells.Count)
        let ownCells = cellsAt window.Cells own
        let cutDb = powerDb window ownCells estimates[min 1 layout.Before]
        let regions = ResizeArray()

        let add (cells: int[]) =
            let estimate = estimates[regions.Count]
            regions.Add(WindowRegion(window, cells, estimate, directions, powerDb window cells estimate, cutDb))

        if layout.Before > 0 then
            add (cellsAt window.Cells (kept window.Cells leftOut 0 layout.Before))

        add ownCells

        if layout.After > 0 then
            add (cellsAt window.Cells (kept window.Cells leftOut firstAfter secondary))

        regions.ToArray()
