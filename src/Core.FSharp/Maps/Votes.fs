namespace RadarClutter.Core

/// What one position of the sliding window says about edges.
[<Struct; NoEquality; NoComparison>]
type internal Ballot =
    {
        Window: WindowCells
        /// The paper searches no split that leaves fewer cells than this outside it.
        Rank: int
        Edges: int[]
    }

/// Merges the sliding windows' edges into one list.
///
/// A window can only name an edge among its training cells, and Model 1 only one with the stronger clutter beyond it. So
/// the windows that have a place among their leading cells and those that have it among their lagging cells vote
/// apart, and a majority of either carries it. An edge that is passing through the CUT draws votes that move with the
/// window, and so never add up.
module internal Votes =
    /// A vote also counts for the cells this near.
    let private tolerance: int = 1

    /// A place that fewer windows agree on, near an end of the range axis, is no edge.
    let private quorum: int = 3

    /// For each cell, the share of the windows that could put an edge there and did; 0 without a quorum.
    let private shares (cells: CellRange) (ballots: Ballot[]) (places: Ballot -> struct (int * int)) : float[] =
        let asked = Array.zeroCreate<int>(cells.Length + 1)
        let agreed = Array.zeroCreate<int>(cells.Length + 1)

        for ballot in ballots do
            let struct (first, last) = places ballot

            for cell in first..last do
                asked[cell - cells.Start] <- asked[cell - cells.Start] + 1

            for edge in ballot.Edges do
                for cell in max first (edge - tolerance) .. min last (edge + tolerance) do
                    agreed[cell - cells.Start] <- agreed[cell - cells.Start] + 1

        Array.map2 (fun yes all -> if yes >= quorum then float yes / float all else 0.0) agreed asked

    /// The edges in range order, each with its share of the votes over one half.
    let merge (cells: CellRange) (ballots: Ballot[]) : (int * float)[] =
        let leading (ballot: Ballot) =
            struct (ballot.Window.Leading.Start + ballot.Rank, ballot.Window.Leading.End)

        let lagging (ballot: Ballot) =
            struct (ballot.Window.Lagging.Start + 1, ballot.Window.Lagging.End - ballot.Rank)

        let share =
            Array.map2 max (shares cells ballots leading) (shares cells ballots lagging)

        let exact = Array.zeroCreate<int> share.Length

        for ballot in ballots do
            for edge in ballot.Edges do
                exact[edge - cells.Start] <- exact[edge - cells.Start] + 1

        let carried (index: int) = share[index] > 0.5 && exact[index] > 0

        // Places that share votes are one edge: the one named most often, or else the lowest.
        let beaten (index: int) =
            [ max 0 (index - 2 * tolerance) .. min cells.Length (index + 2 * tolerance) ]
            |> List.exists (fun rival -> carried rival && (exact[rival], -rival) > (exact[index], -index))

        [|
            for index in 1 .. cells.Length - 1 do
                if carried index && not (beaten index) then
                    cells.Start + index, 2.0 * share[index]
        |]
