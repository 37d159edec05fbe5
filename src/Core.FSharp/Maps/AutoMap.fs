/// Puts Auto's map together from a profile's survey and its partition.
module internal RadarClutter.Core.AutoMap

open System

/// The decibels in a neper of power.
let decibels: float = 10.0 / log 10.0

/// A trend is kept as a place for about every so many cells.
[<Literal>]
let private TrendSpacing: int = 24

/// The most cells of a region that its speckle is measured on.
[<Literal>]
let private SpeckleCells: int = 16384

/// The variance that speckle gives the main log power of some ordinary cells. A region's own directions may be fewer than
/// those of the whole profile.
let private speckleOf (survey: ProfileSurvey) (partition: Partition) (range: CellRange) : float =
    let weights = survey.Basis.Powers[0]

    if partition.Boundaries |> Array.forall _.Variation.IsPower then
        weights.Speckle
    else
        use frame = Frame.Open()

        let sample =
            { range with
                End = min range.End (range.Start + SpeckleCells)
            }

        max
            weights.Speckle
            (ClutterBasis.speckleUnder weights (partition.Shapes.Covariance(frame, sample)) sample.Length)

/// The variance of the log power about its levels, over that of speckle, and the latter.
let private excess (survey: ProfileSurvey) (partition: Partition) (range: CellRange) : struct (float * float) =
    let speckle = speckleOf survey partition range
    let mutable sum, squares = 0.0, 0.0

    for k in range.Start .. range.End - 1 do
        let residual = partition.Shapes.LogPowers[k] - partition.Power.Levels[k]
        sum <- sum + residual
        squares <- squares + residual * residual

    struct ((squares - sum * sum / float range.Length)
            / (float (max 1 (range.Length - 1)) * speckle),
            speckle)

let private textureDb (survey: ProfileSurvey) (cells: int) (ratio: float) (speckle: float) : float =
    if Spikiness.isSpiky ClutterKind.Auto (max 1 (int (float cells / survey.Inflation))) ratio then
        decibels * sqrt ((ratio - 1.0) * speckle)
    else
        0.0

/// The levels at evenly spaced cells, moved to the region's power. Empty where they stay within half a decibel.
let private trendDb
    (survey: ProfileSurvey)
    (partition: Partition)
    (cells: Scratch<int>)
    (span: CellRange)
    (range: CellRange)
    (toDb: float -> float)
    : float[] =
    let levels = partition.Power.Levels
    let count = Math.Clamp(span.Length / TrendSpacing + 2, 2, 65)

    let nearest (index: int) =
        let cell =
            span.Start + int (int64 (span.Length - 1) * int64 index / int64 (count - 1))

        levels[Math.Clamp(Series.countBelow cell cells, range.Start, range.End - 1)]

    let places =
        if partition.Power.HasTrend then
            Array.init count nearest
        else
            [| 0.0 |]

    if decibels * (Array.max places - Array.min places) < 0.5 then
        [||]
    else
        use frame = Frame.Open()

        let logs =
            Series.pick frame (partition.Ordinary.Slice(range.Start, range.End)) survey.Cells.Energies

        Series.takeLogarithms logs
        let own = levels.Slice(range.Start, range.End)
        // Near the noise, the whitened power moves less than the plain one.
        let gain = Math.Clamp(Series.slope own logs, 0.0, 2.0)
        let mutable sum = 0.0

        for k in 0 .. own.Length - 1 do
            sum <- sum + exp (logs[k] - gain * (own[k] - places[0]))

        let first = toDb (sum / float own.Length)
        places |> Array.map (fun level -> first + gain * decibels * (level - places[0]))

/// The strong cells, as discretes and objects.
let private strongCells (largest: int) (survey: ProfileSurvey) (profile: Profile) (scale: Scale) : int[] * MapObject[] =
    let discretes, objects, cells = ResizeArray(), ResizeArray(), survey.Cells.Cells
    let mutable start = MemoryExtensions.IndexOf(survey.IsStrong.Span, true)

    while start >= 0 do
        let length = MemoryExtensions.IndexOf(survey.IsStrong.Span.Slice start, false)
        let run = cells.Slice(start, (if length < 0 then cells.Length else start + length))

        if run.Length > StrongRuns.LargestDiscrete && largest > StrongRuns.LargestDiscrete then
            objects.Add(
                MapObject(
                    {
                        Start = run[0]
                        End = run[run.Length - 1] + 1
                    },
                    Regions.powerDb profile scale run
                )
            )
        else
            discretes.AddRange(run.Span.ToArray())

        let gap =
            MemoryExtensions.IndexOf(survey.IsStrong.Span.Slice(start + run.Length), true)

        start <- if gap < 0 then -1 else start + run.Length + gap

    discretes.ToArray(), objects.ToArray()

/// The map of a partition. `areaOf` gives the area of a cell.
let assemble
    (settings: MapSettings)
    (profile: Profile)
    (scale: Scale)
    (survey: ProfileSurvey)
    (partition: Partition)
    (areaOf: int -> int option)
    : ClutterMap =
    use frame = Frame.Open()
    let cells = Series.pick frame partition.Ordinary survey.Cells.Cells
    let spans = Regions.spans profile.Cells partition.Boundaries
    let regions = Array.zeroCreate<MapRegion> spans.Length
    let mutable ratios, speckles = 0.0, 0.0

    for index in 0 .. spans.Length - 1 do
        let span = spans[index]
        let range = LiveCells.positions cells span
        let struct (ratio, speckle) = excess survey partition range
        ratios <- ratios + ratio * float range.Length / float cells.Length
        speckles <- speckles + speckle * float range.Length / float cells.Length

        let course =
            {
                TextureDb = textureDb survey range.Length ratio speckle
                TrendDb =
                    trendDb survey partition cells span range (fun energy ->
                        scale.PowerDb(energy / float profile.Channels))
            }

        regions[index] <-
            Regions.describe
                settings.Rank
                survey.Inflation
                profile
                scale
                cells
                span
                course
                (areaOf cells[(range.Start + range.End) / 2])

    let discretes, objects = strongCells settings.LargestObject survey profile scale

    let blanked =
        if survey.Cells.Count < profile.Cells.Length then
            Blanking.cells profile scale
        else
            [||]

    let texture, depthDb =
        partition.Power.Texture, textureDb survey cells.Length ratios speckles

    let length =
        if depthDb > 0.0 && texture.Correlated > 0.0 then
            -1.0 / log texture.Persistence
        else
            0.0

    // Channels that were added onto each other may have no direction left that is free of clutter.
    let noisePower =
        if survey.Cells.Channels < profile.Channels then
            (regions |> Array.maxBy _.Cells.Length).NoisePower
        else
            scale.Power survey.Projection.NoiseFloor

    let findings =
        {
            Discretes = discretes
            Blanked = blanked
            Spiky = settings.Auto.Clutter.IsSpiky || (settings.Auto.Clutter.IsAuto && depthDb > 0.0)
            NeighbourCorrelation = survey.Response.Neighbour
            Warnings =
                Array.concat
                    [
                        LiveCells.blankedWarnings blanked
                        // A response that was measured is reported with the map, and asks nothing of the user.
                        if settings.Auto.NeighbourCorrelation.IsSome then
                            NeighbourCorrelation.warningsOfAuto
                                settings.Auto.NeighbourCorrelation
                                survey.Measured.Neighbour
                        Scale.warnings scale
                    ]
        }

    let measures = ClutterMeasures(noisePower, survey.Response, depthDb, length)

    ClutterMap(
        profile.Channels,
        regions,
        Regions.edges regions partition.Boundaries,
        [||],
        findings,
        objects,
        Some measures
    )

/// Surveys a profile whose samples are finite, not all zero, and within the `Limits`, and maps it in a given way.
let ofSurvey
    (settings: MapSettings)
    (profile: Profile)
    (scale: Scale)
    (map: Frame -> ProfileSurvey -> ClutterMap)
    : Result<ClutterMap, ClutterError> =
    LiveCells.checkRank profile.Channels settings.Rank
    |> Result.bind (fun () ->
        use frame = Frame.Open()
        let survey = ProfileSurvey.ofProfile frame settings [||] [] profile scale

        if survey.Basis.HasNoiseFloor then
            Ok(map frame survey)
        else
            LiveCells.noNoiseFloor profile.Cells)

/// The map of one such profile on its own.
let ofProfile (settings: MapSettings) (profile: Profile) (scale: Scale) : Result<ClutterMap, ClutterError> =
    ofSurvey settings profile scale (fun frame survey ->
        assemble settings profile scale survey (Partition.find frame settings survey) (fun _ -> None))
