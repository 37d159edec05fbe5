namespace RadarClutter.Core

open System

/// What Auto's map is asked to do.
[<NoEquality; NoComparison>]
type internal MapSettings =
    {
        Auto: AutoOptions
        Rank: int option
        /// The most cells in an object; 0 for no objects.
        LargestObject: int
    }

/// A profile that has been measured, before any edge is looked for. It lives as long as its frame.
[<Struct; NoEquality; NoComparison>]
type internal ProfileSurvey =
    {
        Cells: LevelledCells
        /// The response that was measured, and the one to allow for, which the user may have given.
        Measured: RangeResponse
        Response: RangeResponse
        Contrast: Contrast
        /// Whether the cell at each position is a discrete, or part of an object.
        IsStrong: Scratch<bool>
        Basis: ClutterBasis
        Projection: Projection
    }

    /// The cells that count as one independent cell.
    member this.Inflation: float = this.Response.Inflation 1

module internal ProfileSurvey =
    /// The most cells whose coordinates are kept. Those of a longer profile are worked out when they are needed, as they
    /// would be a third of its memory.
    [<Literal>]
    let private MostKept: int = 65536

    /// A given correlation is taken to fall geometrically.
    let private allowedFor (options: AutoOptions) (measured: RangeResponse) : RangeResponse =
        match options.NeighbourCorrelation with
        | None -> measured
        | Some given ->
            RangeResponse(
                Array.init 40 (fun lag -> given ** float (lag + 1))
                |> Array.filter (fun value -> value >= min given 0.05 && value > 0.0)
            )

    /// Marks the strong runs of a region each, and leaves at least one cell unmarked. Says whether any mark is new.
    let markStrong (contrast: Contrast) (largest: int) (borders: int[]) (isStrong: Scratch<bool>) : bool =
        let isNew = StrongRuns.mark contrast largest borders isStrong

        if not (MemoryExtensions.Contains(isStrong.Span, false)) then
            isStrong.Span.Clear()

        isNew

    /// Σ z z† over the levelled cells that are not strong, and their number. It takes the contrast's own scatter.
    let private ordinaryScatter (contrast: Contrast) (isStrong: Scratch<bool>) : struct (Rows * int) =
        use frame = Frame.Open()

        let strong =
            LevelledCells.pick frame (Series.positionsOf frame true isStrong) contrast.Cells

        if strong.Count > 0 then
            Cholesky.blend 1.0 contrast.Scatter -1.0 (LevelledCells.scatter frame strong 0 strong.Count)

        struct (contrast.Scatter, contrast.Cells.Count - strong.Count)

    /// The first position of each region that has any, given the cells of the edges, and then the count.
    let borders (cells: LevelledCells) (edges: int[]) : int[] =
        Array.distinct
            [|
                0
                yield! edges |> Array.map (fun cell -> Series.countBelow cell cells.Cells)
                cells.Count
            |]

    /// Measures a profile whose samples are finite and not all zero. Other looks may have shown some of its edges and objects.
    let ofProfile
        (frame: Frame)
        (settings: MapSettings)
        (edges: int[])
        (objects: seq<CellRange>)
        (profile: Profile)
        (scale: Scale)
        : ProfileSurvey =
        let cells = LevelledCells.ofProfile frame profile scale

        let contrast, isStrong =
            Contrast.ofCells frame cells, Scratch.create<bool> frame cells.Count

        for run in Seq.map (LiveCells.positions cells.Cells) objects do
            isStrong.Span.Slice(run.Start, run.Length).Fill true

        markStrong contrast settings.LargestObject (borders cells edges) isStrong
        |> ignore

        let measured = RangeResponse.measure profile scale
        let response = allowedFor settings.Auto measured
        let struct (scatter, count) = ordinaryScatter contrast isStrong

        let basis =
            ClutterBasis.ofScatter settings.Rank (response.Inflation 1) count scatter

        {
            Cells = cells
            Measured = measured
            Response = response
            Contrast = contrast
            IsStrong = isStrong
            Basis = basis
            Projection = ClutterBasis.project frame basis (cells.Count <= MostKept) cells
        }

    /// The shapes of the cells at some positions.
    let shapes (frame: Frame) (survey: ProfileSurvey) (positions: Scratch<int>) : ShapeSeries =
        let noise, kept =
            Scratch.create<float32> frame positions.Length, survey.Projection.Coordinates

        let gather (frame: Frame) (range: CellRange) =
            let own = positions.Slice(range.Start, range.End)

            if kept.Length = 0 then
                (ClutterBasis.project frame survey.Basis true (LevelledCells.pick frame own survey.Cells)).Coordinates
            elif own[own.Length - 1] - own[0] < own.Length then
                kept.Slice(own[0], own[0] + own.Length)
            else
                Series.pick frame own kept

        for k in 0 .. positions.Length - 1 do
            noise[k] <- float32 (min 1e6 (survey.Projection.NoiseFloor * survey.Cells.Gains[positions[k]]))

        {
            Gather = Func<_, _, _> gather
            Noise = noise
            LogPowers = Series.pick frame positions survey.Projection.LogPowers[0]
            Channels = survey.Cells.Channels
            Inflation = survey.Inflation
        }
