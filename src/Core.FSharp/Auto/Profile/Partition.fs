namespace RadarClutter.Core

open System
open MathNet.Numerics.Distributions

/// An edge that the search of a profile has found.
[<Struct>]
type internal Boundary =
    {
        /// One more than the last cell before the change.
        Cell: int
        Variation: Variation
        /// Its evidence over its threshold, so more than 1.
        Strength: float
    }

/// A profile cut into regions. It lives as long as its frame.
[<Struct; NoEquality; NoComparison>]
type internal Partition =
    {
        /// In range order.
        Boundaries: Boundary[]
        /// The survey's positions that are neither discretes nor objects. Each region has one.
        Ordinary: Scratch<int>
        /// The shape and the power of each of those.
        Shapes: ShapeSeries
        Power: StepFit
    }

/// Auto over a whole profile, in time proportional to its length. Changes of shape come first, because they move the
/// whitened power too, and place an edge better than it does.
module internal Partition =
    /// The shares of the false-alarm rate: for changes of shape, steps in the clutter, and steps in the second power.
    let private shapeShare, mainShare, secondShare = 0.2, 0.7, 0.1

    /// On the second power's threshold. Some clutter leaks into the floor, so a part of its texture comes and goes there.
    [<Literal>]
    let private SecondMargin: float = 1.6

    /// In fewer independent cells than this, an edge leaves regions too short to show a trend or a texture.
    [<Literal>]
    let private ShortProfile: float = 64.0

    /// What a change of shape must pass to name the kind of an edge that is known to be there: once in 200.
    [<Literal>]
    let private NamingDeviate: float = 2.576

    /// The test for steps at a rate for the whole series. By simulation, a cell is 1.5 chances of a false edge: alone, or as
    /// one end of a false region.
    let private stepTest (options: AutoOptions) (share: float) (cells: int) (speckle: float) : StepTest =
        {
            IsGaussian = options.Clutter.IsGaussian
            Threshold =
                Normal.InvCDF(0.0, 1.0, 0.5 * share * options.FalseAlarmRate / (1.5 * float cells))
                ** 2.0
            Speckle = speckle
            LeastRegion = BinnedSteps.LeastRegion
        }

    /// The strength of a change of shape at each position.
    let shapeChanges (frame: Frame) (options: AutoOptions) (shapes: ShapeSeries) : Scratch<float> =
        ShapeChanges.find frame shapes (shapeShare * options.FalseAlarmRate / float shapes.Noise.Length)

    /// The steps of a series besides the known edges. Any but the main one is searched only if it has a plain change.
    let steps
        (frame: Frame)
        (options: AutoOptions)
        (isMain: bool)
        (inflation: float)
        (speckle: float)
        (series: PowerSeries)
        (isEdge: Scratch<bool>)
        : StepFit voption =
        if isMain then
            ValueSome(BinnedSteps.find frame (stepTest options mainShare series.Count speckle) inflation series isEdge)
        elif StepSeeds.anyPlain (speckle * inflation) series.Values isEdge then
            let test = stepTest options secondShare series.Count speckle

            ValueSome(
                BinnedSteps.find
                    frame
                    { test with
                        Threshold = SecondMargin * test.Threshold
                    }
                    inflation
                    series
                    isEdge
            )
        else
            ValueNone

    /// The cell of an edge before an ordinary position. Strong cells in the gap there go to the weaker side, where a
    /// target among them can be seen.
    let cellBefore (survey: ProfileSurvey) (ordinary: Scratch<int>) (index: int) : int =
        let level (start: int) (stop: int) =
            let mutable sum = 0.0

            for k in start .. stop - 1 do
                sum <- sum + log survey.Cells.Energies[ordinary[k]]

            sum / float (stop - start)

        let rises =
            level (max 0 (index - 8)) index < level index (min ordinary.Length (index + 8))

        survey.Cells.Cells[(if rises then ordinary[index] - 1 else ordinary[index - 1])]
        + 1

    /// The two regions beside one of some edges.
    let private beside (shapes: ShapeSeries) (places: int[]) (index: int) : CellRange =
        {
            Start = if index > 0 then places[index - 1] else 0
            End =
                if index + 1 < places.Length then
                    places[index + 1]
                else
                    shapes.Noise.Length
        }

    /// How the cells differ on the two sides of each of some positions, as far as their shapes show.
    let private kinds (shapes: ShapeSeries) (places: int[]) : Variation[] =
        places
        |> Array.mapi (fun index place -> ShapeChanges.compare shapes NamingDeviate (beside shapes places index) place)

    let private search (frame: Frame) (options: AutoOptions) (survey: ProfileSurvey) : Partition =
        let ordinary = Series.positionsOf frame false survey.IsStrong

        let shapes, cells =
            ProfileSurvey.shapes frame survey ordinary, Series.pick frame ordinary survey.Cells.Cells

        let strengths, isEdge =
            shapeChanges frame options shapes, Scratch.create<bool> frame ordinary.Length

        let stepsIn (kind: int) =
            for k in 0 .. ordinary.Length - 1 do
                isEdge[k] <- strengths[k] > 0.0

            let series =
                {
                    Values = Series.pick frame ordinary survey.Projection.LogPowers[kind]
                    Cells = cells
                    Spacing = 1
                }

            let fit =
                steps frame options (kind = 0) survey.Inflation survey.Basis.Powers[kind].Speckle series isEdge

            for k in 0 .. (if fit.IsSome then ordinary.Length - 1 else -1) do
                strengths[k] <- max strengths[k] fit.Value.Strengths[k]
                isEdge[k] <- strengths[k] > 0.0

            fit

        let power = (Array.init survey.Basis.Powers.Length stepsIn).[0].Value
        let places = (Series.positionsOf frame true isEdge).Span.ToArray()

        // An edge that the clutter's power did not show is of another kind, even where its shapes look alike.
        let boundary (k: int) (kind: Variation) =
            {
                Cell = cellBefore survey ordinary k
                Variation =
                    if kind.IsPower && power.Strengths[k] = 0.0 then
                        Variation.Arbitrary
                    else
                        kind
                Strength = strengths[k]
            }

        {
            Boundaries = Array.map2 boundary places (kinds shapes places)
            Ordinary = ordinary
            Shapes = shapes
            Power = power
        }

    /// The partition at edges that other looks have helped to find, each a cell and its strength. One that would close a
    /// region with no ordinary cell is dropped.
    let ofEdges (frame: Frame) (options: AutoOptions) (survey: ProfileSurvey) (edges: (int * float)[]) : Partition =
        let ordinary = Series.positionsOf frame false survey.IsStrong

        let shapes, cells =
            ProfileSurvey.shapes frame survey ordinary, Series.pick frame ordinary survey.Cells.Cells

        let placeOf (cell: int, _: float) = Series.countBelow cell cells

        let kept =
            edges
            |> Array.filter (fun edge -> placeOf edge > 0 && placeOf edge < cells.Length)
            |> Array.rev
            |> Array.distinctBy placeOf
            |> Array.rev

        let places, isEdge = Array.map placeOf kept, Scratch.create<bool> frame cells.Length

        let test =
            { stepTest options mainShare cells.Length survey.Basis.Powers[0].Speckle with
                Threshold = infinity
            }

        let named = kinds shapes places

        for index in 0 .. places.Length - 1 do
            let place =
                if named[index].IsPower then
                    places[index]
                else
                    EdgePlace.sharpened shapes (beside shapes places index) places[index]

            isEdge[place] <- true

            if place <> places[index] then
                places[index] <- place
                kept[index] <- cellBefore survey ordinary place, snd kept[index]

        {
            Boundaries =
                Array.map2
                    (fun (cell, strength) kind ->
                        {
                            Cell = cell
                            Variation = kind
                            Strength = strength
                        })
                    kept
                    named
            Ordinary = ordinary
            Shapes = shapes
            Power =
                BinnedSteps.find
                    frame
                    test
                    survey.Inflation
                    {
                        Values = shapes.LogPowers
                        Cells = cells
                        Spacing = 1
                    }
                    isEdge
        }

    /// Once the regions are known, more discretes and objects can show. The survey then marks them, and is searched again.
    let withoutObjects
        (largest: int)
        (survey: ProfileSurvey)
        (searchAgain: unit -> Partition)
        (first: Partition)
        : Partition =
        let mutable partition, roundsLeft = first, 3

        while roundsLeft > 0 && partition.Boundaries.Length > 0 do
            let borders =
                ProfileSurvey.borders survey.Cells (Array.map _.Cell partition.Boundaries)

            let hasObjects = ShortRegions.mark survey.Contrast largest borders survey.IsStrong

            if
                ProfileSurvey.markStrong survey.Contrast largest borders survey.IsStrong
                || hasObjects
            then
                partition <- searchAgain ()
                roundsLeft <- roundsLeft - 1
            else
                roundsLeft <- 0

        partition

    /// The options' false-alarm rate is the chance of any edge in a profile that has none.
    let find (frame: Frame) (settings: MapSettings) (survey: ProfileSurvey) : Partition =
        let first = search frame settings.Auto survey

        let isShort =
            first.Boundaries.Length > 0
            && float first.Ordinary.Length < ShortProfile * survey.Inflation

        let options =
            if isShort then
                { settings.Auto with
                    Clutter = ClutterKind.Gaussian
                }
            else
                settings.Auto

        let searchAgain () = search frame options survey
        withoutObjects settings.LargestObject survey searchAgain (if isShort then searchAgain () else first)
