namespace RadarClutter.Core

open System
open RadarClutter.Model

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

    /// By simulation, a value is so many chances of a false step: alone, or as one end of a false region.
    [<Literal>]
    let private ChancesPerValue: float = 1.5

    /// A series of fewer values has further chances, since a false step can hide the texture that made it. They rise by
    /// two a value, and fall to none here. Chosen by the study `scenes` at 50 to 200 cells.
    [<Literal>]
    let private TextureValues: int = 250

    /// On the second power's threshold. Some clutter leaks into the floor, so a part of its texture comes and goes there.
    [<Literal>]
    let SecondMargin: float = 1.6

    /// In fewer independent cells than this, an edge leaves regions too short to show a trend or a texture.
    [<Literal>]
    let private ShortProfile: float = 64.0

    /// The cells on each side of an edge that tell which side is the stronger.
    [<Literal>]
    let private Side: int = 8

    /// How often a search is run again without newly found objects.
    [<Literal>]
    let private MostRounds: int = 3

    /// The test for steps among so many values, each of so many cells, at a share of the rate. Each gap is one chance of a
    /// gradual step.
    let private stepTest (options: AutoOptions) (share: float) (values: int, spacing: int) (speckle: float) : StepTest =
        let rate = share * options.FalseAlarmRate

        let ofTexture =
            if options.Clutter.IsGaussian then
                0.0
            else
                float (max 0 (min (2 * values) (TextureValues - values)))

        {
            IsGaussian = options.Clutter.IsGaussian
            Threshold = LevelModel.threshold rate (ChancesPerValue * float values + ofTexture)
            GradualThreshold =
                if options.Clutter.IsGaussian then
                    infinity
                else
                    LevelModel.threshold rate (1.0 + float values / float (2 * GradualSteps.halfGap spacing))
            HasFades = true
            Speckle = speckle
            LeastRegion = BinnedSteps.LeastRegion
        }

    /// Both sets of edges, in order.
    let inOrder (known: Step[]) (more: Step[]) : Step[] =
        Array.append known more |> Array.sortBy _.Place

    /// The steps of shape, in order, and whether the shape also drifts. Where it wanders with the texture, a peak is
    /// always there, and only the test for a step holds the rate, as for the power.
    let shapeChanges (options: AutoOptions) (shapes: ShapeSeries) : Step[] * bool =
        let test =
            stepTest options mainShare (shapes.Count / shapes.Block + 1, shapes.Block) 0.0

        ShapeChanges.find test shapes (shapeShare * options.FalseAlarmRate / float shapes.Count)

    /// A value at each of some cells.
    let series (drifts: bool) (values: Scratch<float>) (cells: Scratch<int>) : PowerSeries =
        PowerSeries.Of(values, cells, 1, (if drifts then ShapeChanges.DriftBow else 0.0))

    /// The fit of the clutter's power, and the known edges with its steps.
    let withMainSteps
        (frame: Frame)
        (options: AutoOptions)
        (inflation: float)
        (speckle: float)
        (series: PowerSeries)
        (known: Step[])
        : StepFit * Step[] =
        let fit =
            BinnedSteps.find
                frame
                (stepTest options mainShare (series.Count, 1) speckle)
                inflation
                series
                (Array.map _.Place known)

        fit, inOrder known fit.Steps

    /// The known edges with the steps of another series, which is searched only if it has a plain change.
    let withOtherSteps
        (options: AutoOptions)
        (margin: float)
        (inflation: float)
        (speckle: float)
        (series: PowerSeries)
        (known: Step[])
        : Step[] =
        use frame = Frame.Open()

        let places, test =
            Array.map _.Place known, stepTest options secondShare (series.Count, 1) speckle

        let strict =
            { test with
                Threshold = margin * test.Threshold
                GradualThreshold = margin * test.GradualThreshold
            }

        if StepSeeds.anyPlain (speckle * inflation) series.Values places then
            inOrder known (BinnedSteps.find frame strict inflation series places).Steps
        else
            known

    /// The fit of the clutter's power at known edges alone.
    let fitAt
        (frame: Frame)
        (options: AutoOptions)
        (survey: ProfileSurvey)
        (series: PowerSeries)
        (known: Step[])
        : StepFit =
        let test =
            { stepTest options mainShare (series.Count, 1) survey.Basis.Powers[0].Speckle with
                Threshold = infinity
                GradualThreshold = infinity
            }

        BinnedSteps.find frame test survey.Inflation series (Array.map _.Place known)

    /// The cell of an edge before an ordinary position. Strong cells in the gap there go to the weaker side, where a
    /// target among them can be seen.
    let cellBefore (survey: ProfileSurvey) (ordinary: Scratch<int>) (index: int) : int =
        let level (start: int) (stop: int) =
            let mutable sum = 0.0

            for k in start .. stop - 1 do
                sum <- sum + log survey.Cells.Energies[ordinary[k]]

            sum / float (stop - start)

        let rises =
            level (max 0 (index - Side)) index < level index (min ordinary.Length (index + Side))

        survey.Cells.Cells[(if rises then ordinary[index] - 1 else ordinary[index - 1])]
        + 1

    /// The two regions beside one of some edges.
    let beside (shapes: ShapeSeries) (steps: Step[]) (index: int) : CellRange =
        {
            Start = if index > 0 then steps[index - 1].Place else 0
            End =
                if index + 1 < steps.Length then
                    steps[index + 1].Place
                else
                    shapes.Count
        }

    /// How the cells differ on the two sides of each edge, as far as their shapes show.
    let kinds (shapes: ShapeSeries) (steps: Step[]) : Variation[] =
        steps
        |> Array.mapi (fun index step -> ShapeChanges.compare shapes (beside shapes steps index) step.Place)

    let private search (frame: Frame) (options: AutoOptions) (survey: ProfileSurvey) : Partition =
        let ordinary = Series.positionsOf frame false survey.IsStrong

        let shapes, cells =
            ProfileSurvey.shapes frame survey ordinary, Series.pick frame ordinary survey.Cells.Cells

        let (ofShape, drifts), powers = shapeChanges options shapes, survey.Basis.Powers

        let power, main =
            withMainSteps
                frame
                options
                survey.Inflation
                powers[0].Speckle
                (series drifts shapes.LogPowers cells)
                ofShape

        let steps =
            if powers.Length > 1 then
                use inner = Frame.Open()

                let second =
                    series drifts (Series.pick inner ordinary survey.Projection.LogPowers[1]) cells

                withOtherSteps options SecondMargin survey.Inflation powers[1].Speckle second main
            else
                main

        let ofPower = set (Array.map _.Place power.Steps)

        // An edge that the clutter's power did not show is of another kind, even where its shapes look alike.
        let boundary (step: Step) (kind: Variation) =
            {
                Cell = cellBefore survey ordinary step.Place
                Variation =
                    if kind.IsPower && not (ofPower.Contains step.Place) then
                        Variation.Arbitrary
                    else
                        kind
                Strength = step.Strength
            }

        {
            Boundaries = Array.map2 boundary steps (kinds shapes steps)
            Ordinary = ordinary
            Shapes = shapes
            Power = power
        }

    /// Searches until no more discretes and objects show within the regions. The survey marks those that do. Each search
    /// takes the memory of the one before it.
    let withoutObjects (frame: Frame) (largest: int) (survey: ProfileSurvey) (search: unit -> Partition) : Partition =
        let mark = frame.Mark()
        let mutable partition, roundsLeft = search (), MostRounds

        while roundsLeft > 0 && partition.Boundaries.Length > 0 do
            let borders =
                ProfileSurvey.borders survey.Cells (Array.map _.Cell partition.Boundaries)

            let hasObjects = ShortRegions.mark survey.Contrast largest borders survey.IsStrong

            if
                ProfileSurvey.markStrong survey.Contrast largest borders survey.IsStrong
                || hasObjects
            then
                frame.Rewind mark
                partition <- search ()
                roundsLeft <- roundsLeft - 1
            else
                roundsLeft <- 0

        partition

    /// The options' false-alarm rate is the chance of any edge in a profile that has none.
    let find (frame: Frame) (settings: MapSettings) (survey: ProfileSurvey) : Partition =
        let isShort =
            float (MemoryExtensions.Count(survey.IsStrong.Span, false)) < ShortProfile * survey.Inflation
            && (search frame settings.Auto survey).Boundaries.Length > 0

        let options =
            if isShort then
                { settings.Auto with
                    Clutter = ClutterKind.Gaussian
                }
            else
                settings.Auto

        withoutObjects frame settings.LargestObject survey (fun () -> search frame options survey)
