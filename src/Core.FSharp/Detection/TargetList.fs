/// Merges the peaks of single cells into targets.
module internal RadarClutter.Core.TargetList

/// A target in the making, around its strongest peak.
[<Sealed>]
type private Cluster(peak: Peak, cells: CellRange, inObject: CellRange option) =
    member _.Peak: Peak = peak
    member _.Object: CellRange option = inObject
    member val Cells: CellRange = cells with get, set

    /// The furthest that any of its peaks, sidelobes included, lies from the strongest.
    member val Reach: int = 0 with get, set

/// Whether two peaks are within about half a resolution cell of each other in Doppler and angle.
let alike (one: Peak) (other: Peak) : bool =
    Row.squared (BetweenBins.dot one.Vector other.Vector) > 0.25

/// The cells from a range to a cell outside it; 1 for a neighbour.
let private gap (cells: CellRange) (cell: int) : int =
    max (cells.Start - cell) (cell + 1 - cells.End)

/// How far a sidelobe may stand above the envelope of an unweighted response, for the noise that rides on it.
let private sidelobeMargin: float = 10.0

/// Whether a peak is a range sidelobe: under that envelope, and not far beyond the sidelobes that were seen already.
let private isSidelobe (response: RangeResponse) (cluster: Cluster) (peak: Peak) : bool =
    let distance = abs (peak.Cell - cluster.Peak.Cell)
    let envelope = 0.5 * response.Inflation 1 / float distance

    distance <= 3 * cluster.Reach + response.Guard
    && peak.Sinr < cluster.Peak.Sinr * min 0.1 (sidelobeMargin * envelope * envelope)
    && alike cluster.Peak peak

/// The distance in cells within which peaks touch.
let private touchingIn (response: RangeResponse) : int = max 2 response.Guard

/// Whether an object is longer than the response to a point.
let isExtended (response: RangeResponse) (cells: CellRange) : bool =
    cells.Length > 2 * touchingIn response + 3

/// The furthest that a sidelobe is looked for.
let private furthest: int = 512

/// The targets among the peaks of one look, in range order. All that is found in an object longer than a point's
/// response is one target; elsewhere peaks merge if they touch and are alike, or if one is 20 dB below the other.
let ofPeaks (held: CellRange) (response: RangeResponse) (objectAt: int -> CellRange option) (peaks: Peak[]) : Target[] =
    let touching = touchingIn response
    // By their peak cell's block, so that the work stays linear in the peaks.
    let blocks =
        Array.init (held.Length / furthest + 1) (fun _ -> ResizeArray<Cluster>())

    let blockOf (cell: int) = (cell - held.Start) / furthest

    let near (cell: int) =
        [|
            for block in max 0 (blockOf cell - 1) .. min (blocks.Length - 1) (blockOf cell + 1) do
                yield! blocks[block]
        |]

    let isPart (peak: Peak) (cluster: Cluster) =
        let cell = peak.Cell

        match cluster.Object with
        | Some cells when gap cells cell <= 1 && (isExtended response cells || alike cluster.Peak peak) -> true
        | _ ->
            gap cluster.Cells cell <= touching
            && (peak.Sinr < 0.01 * cluster.Peak.Sinr || alike cluster.Peak peak)

    // A long target may grow from two ends, which meet.
    let absorb (stronger: Cluster) (weaker: Cluster) =
        if alike stronger.Peak weaker.Peak then
            blocks[blockOf weaker.Peak.Cell].Remove weaker |> ignore

            stronger.Cells <-
                {
                    Start = min stronger.Cells.Start weaker.Cells.Start
                    End = max stronger.Cells.End weaker.Cells.End
                }

    for peak in peaks |> Array.sortBy (fun peak -> struct (-peak.Sinr, peak.Cell, peak.Bin)) do
        Cancellation.Check()
        let cell = peak.Cell
        let clusters = near cell

        let reach (cluster: Cluster) =
            cluster.Reach <- max cluster.Reach (abs (cell - cluster.Peak.Cell))

        match clusters |> Array.filter (isPart peak) |> Array.sortByDescending _.Peak.Sinr with
        | [||] ->
            match clusters |> Array.tryFind (fun cluster -> isSidelobe response cluster peak) with
            | Some cluster -> reach cluster
            | None -> blocks[blockOf cell].Add(Cluster(peak, { Start = cell; End = cell + 1 }, objectAt cell))
        | holders ->
            let cluster = holders[0]

            cluster.Cells <-
                {
                    Start = min cluster.Cells.Start cell
                    End = max cluster.Cells.End (cell + 1)
                }

            reach cluster
            Array.iter (absorb cluster) holders[1..]

    [|
        for clusters in blocks do
            for cluster in clusters -> Target(0, 0, 0, cluster.Cells, cluster.Peak, cluster.Object)
    |]
    |> Array.sortBy (fun target -> struct (target.PeakCell, target.Bin))
