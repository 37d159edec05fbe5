namespace RadarClutter.Core

/// How a region's power varies.
[<Struct; NoEquality; NoComparison>]
type internal RegionCourse = { TextureDb: float; TrendDb: float[] }

/// Describes the regions between a map's edges.
module internal Regions =
    /// No texture and no trend.
    let level: RegionCourse = { TextureDb = 0.0; TrendDb = [||] }

    /// The cells of each region.
    let spans (held: CellRange) (boundaries: Boundary[]) : CellRange[] =
        Array.init (boundaries.Length + 1) (fun i ->
            {
                Start = if i = 0 then held.Start else boundaries[i - 1].Cell
                End =
                    if i = boundaries.Length then
                        held.End
                    else
                        boundaries[i].Cell
            })

    /// The mean power of one sample in some cells, in dB.
    let powerDb (profile: Profile) (scale: Scale) (cells: Scratch<int>) : float =
        let factor = scale.Factor
        let mutable sum = 0.0

        for cell in cells.Span do
            sum <- sum + profile.Energy(cell, factor)

        scale.PowerDb(sum / (float cells.Length * float profile.Channels))

    /// A region, from those of the ordinary cells that lie in it, which are at least one.
    let describe
        (rank: int option)
        (inflation: float)
        (profile: Profile)
        (scale: Scale)
        (ordinary: Scratch<int>)
        (span: CellRange)
        (course: RegionCourse)
        (area: int option)
        : MapRegion =
        let cells =
            ordinary.Slice(Series.countBelow span.Start ordinary, Series.countBelow span.End ordinary)

        let estimate = RegionEstimate.ofCells rank inflation profile scale cells

        MapRegion(
            span,
            powerDb profile scale cells,
            scale.Power estimate.NoisePower,
            Array.map scale.Power estimate.ClutterEigenvalues,
            course.TextureDb,
            course.TrendDb,
            area
        )

    let edges (regions: MapRegion[]) (boundaries: Boundary[]) : MapEdge[] =
        boundaries
        |> Array.mapi (fun i boundary ->
            let before =
                regions[i].TrendDb |> Seq.tryLast |> Option.defaultValue regions[i].PowerDb

            let after =
                regions[i + 1].TrendDb
                |> Seq.tryHead
                |> Option.defaultValue regions[i + 1].PowerDb

            MapEdge(boundary.Cell, after - before, boundary.Variation, boundary.Strength))
