namespace RadarClutter.Core

open System

/// What a reference window can look like.
[<RequireQualifiedAccess>]
type Hypothesis =
    /// Every cell shares the CUT's covariance.
    | Homogeneous
    /// All training cells share one covariance, which is not the CUT's. Said by Model 1 and Auto.
    | PartiallyHomogeneous
    /// The same layout, as Model 2 names it.
    | Heterogeneous
    /// The training cells beyond one edge differ from the CUT.
    | OneEdge
    /// The training cells beyond an edge on each side differ from the CUT.
    | TwoEdges
    /// No training cell shares the CUT's covariance, and an edge divides them. Said by Model 2 and Auto.
    | HeterogeneousEdge

    /// The case, as F# writes it.
    override this.ToString() : string = Printed.ofCase this

/// How one region's covariance differs from another's.
[<RequireQualifiedAccess>]
type Variation =
    /// By one gain.
    | Power
    /// By a gain for each of the clutter's directions.
    | Directional
    /// In any way.
    | Arbitrary

    /// The case, as F# writes it.
    override this.ToString() : string = Printed.ofCase this

/// A hypothesis with its edges placed. The first `Before` secondary cells are one foreign group, the last `After` are
/// another, and the rest belong with the CUT. Either count may be 0.
[<Struct>]
type internal Layout =
    {
        Hypothesis: Hypothesis
        Before: int
        After: int
    }

module internal Layout =
    /// The number of edges, each of which has a split.
    let edgeCount (hypothesis: Hypothesis) : int =
        match hypothesis with
        | Hypothesis.Homogeneous
        | Hypothesis.PartiallyHomogeneous
        | Hypothesis.Heterogeneous -> 0
        | Hypothesis.OneEdge
        | Hypothesis.HeterogeneousEdge -> 1
        | Hypothesis.TwoEdges -> 2

    /// The layout that the paper means by a hypothesis and its splits. Splits that it does not have are ignored.
    let ofSplits (secondary: int) (hypothesis: Hypothesis) (first: int) (second: int) : Layout =
        let struct (before, after) =
            match hypothesis with
            | Hypothesis.Homogeneous -> struct (0, 0)
            | Hypothesis.PartiallyHomogeneous
            | Hypothesis.Heterogeneous -> struct (secondary, 0)
            | Hypothesis.OneEdge when 2 * first <= secondary -> struct (first, 0)
            | Hypothesis.OneEdge -> struct (0, secondary - first)
            | Hypothesis.TwoEdges -> struct (first, secondary - second)
            | Hypothesis.HeterogeneousEdge -> struct (first, secondary - first)

        {
            Hypothesis = hypothesis
            Before = before
            After = after
        }

    /// The paper's K for each edge: the secondary cells before it.
    let splits (cells: WindowCells) (layout: Layout) : int[] =
        match edgeCount layout.Hypothesis with
        | 0 -> Array.Empty()
        | 1 when layout.Before = 0 -> [| cells.Secondary - layout.After |]
        | 1 -> [| layout.Before |]
        | _ -> [| layout.Before; cells.Secondary - layout.After |]

    /// The range index of each edge.
    let edges (cells: WindowCells) (layout: Layout) : int[] =
        let endOfFirst = cells.CellAt(max 0 (layout.Before - 1)) + 1
        let startOfLast = cells.CellAt(cells.Secondary - layout.After)

        match edgeCount layout.Hypothesis with
        | 0 -> Array.Empty()
        | 1 when layout.Before = 0 -> [| startOfLast |]
        | 1 -> [| endOfFirst |]
        | _ -> [| endOfFirst; startOfLast |]
