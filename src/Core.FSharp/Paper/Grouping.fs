namespace RadarClutter.Core.Paper

/// A window's cells, sorted into groups that each share one covariance: a hypothesis with its edges placed.
type Grouping =
    {
        /// For each edge, the paper's K: the number of secondary cells before it.
        Splits: int list
        /// The cells with the covariance of the primary ones, which are among them.
        Own: int list
        /// The other groups, in range order.
        Foreign: int list list
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = RadarClutter.Core.Printed.ofRecord this

/// The groupings of the paper's hypotheses (section II), and the splits that they are searched over (section III).
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Grouping =
    let private apart (window: ReferenceWindow) (splits: int list) (foreign: int list list) : Grouping =
        splits |> List.iter (Argument.within "split" 1 (window.Secondary.Length - 1))

        {
            Splits = splits
            Own = window.Cells |> List.except (List.concat foreign)
            Foreign = foreign
        }

    /// All cells together: H_I,0 and H_II,0.
    let homogeneous (window: ReferenceWindow) : Grouping = apart window [] []

    /// The secondary cells apart from the primary ones: H_I,1 and H_II,1.
    let heterogeneous (window: ReferenceWindow) : Grouping = apart window [] [ window.Secondary ]

    /// The shorter side of the split apart, or the first of two equal ones: H_I,2 and H_II,2. See erratum 4.
    let oneEdge (window: ReferenceWindow) (split: int) : Grouping =
        if 2 * split <= window.Secondary.Length then
            apart window [ split ] [ window.Secondary[.. split - 1] ]
        else
            apart window [ split ] [ window.Secondary[split..] ]

    /// The cells before the first split apart, and those after the second: H_I,3 and H_II,3.
    let twoEdges (window: ReferenceWindow) (first: int) (second: int) : Grouping =
        Argument.within (nameof second) first (window.Secondary.Length - 1) second
        apart window [ first; second ] [ window.Secondary[.. first - 1]; window.Secondary[second..] ]

    /// Each side of the split apart, which leaves the primary cells alone: H_II,4.
    let heterogeneousEdge (window: ReferenceWindow) (split: int) : Grouping =
        apart window [ split ] [ window.Secondary[.. split - 1]; window.Secondary[split..] ]

    /// Every choice of splits for 0, 1 or 2 edges, smallest first. A foreign group has at least r cells, and two edges
    /// lie one on each side of the primary cells.
    let splits (window: ReferenceWindow) (rank: int) (edges: int) : int list list =
        Argument.within (nameof rank) 1 window.LargestRank rank
        Argument.within (nameof edges) 0 2 edges
        let secondary = window.Secondary.Length

        match edges with
        | 0 -> [ [] ]
        | 1 -> [ for split in rank .. secondary - rank -> [ split ] ]
        | _ ->
            [
                for first in rank .. secondary / 2 do
                    for second in secondary / 2 + 1 .. secondary - rank -> [ first; second ]
            ]

    /// Refuses a reader's own grouping unless it has each cell once.
    let internal check (window: ReferenceWindow) (grouping: Grouping) : unit =
        if
            List.sort (List.concat (grouping.Own :: grouping.Foreign)) <> window.Cells
            || List.exists List.isEmpty grouping.Foreign
            || not (List.except grouping.Own window.Primary).IsEmpty
        then
            invalidArg
                (nameof grouping)
                "The groups do not divide the window. Put each cell in one group, the primary cells in Own, and leave no group empty."

    let internal refuseSplits (allowed: int list list) (splits: int list) : 'T =
        let text (values: int list) =
            "[" + String.concat "; " (List.map string values) + "]"

        let remedy =
            if allowed = [ [] ] then
                "It has no edge, so give []."
            else
                System.FormattableString.Invariant
                    $"Give splits from {text allowed.Head} to {text (List.last allowed)}."

        invalidArg
            (nameof splits)
            (System.FormattableString.Invariant
                $"The splits are {text splits}, which the hypothesis does not allow at this rank. {remedy}")
