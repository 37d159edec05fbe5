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
    let stepTest (options: AutoOptions) (share: float) (cells: int) (speckle: float) : StepTest =
        {
            IsGaussian = options.Clutter.IsGaussian
            Threshold =
                Normal.InvCDF(0.0, 1.0, 0.5 * share * options.FalseAlarmRate / (1.5 * float cells))
                ** 2.0
            Speckle = speckle
            LeastRegion = BinnedSteps.LeastRegion
        }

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

    /// Names the edges that have a strength. Those that only a power showed are of the kind that goes with it, unless the
    /// shape changes too.
    let private boundaries
        (survey: ProfileSurvey)
        (ordinary: Scratch<int>)
        (shapes: ShapeSeries)
        (places: Scratch<int>)
        (strengths: Scratch<Scratch<float>>)
        : Boundary[] =
        Array.init places.Length (fun i ->
            let k = places[i]

            let range =
                {
                    Start = (if i > 0 then places[i - 1] else 0)
                    End =
                        (if i + 1 < places.Length then
                             places[i + 1]
                         else
                             ordinary.Length)
                }

            let struct (kind, _) = ShapeChanges.compare shapes NamingDeviate range k
            let ofShape, ofMain, ofSecond = strengths[0][k], strengths[1][k], strengths[2][k]

            {
                Cell = cellBefore survey ordinary k
                Variation =
                    if kind.IsPower && ofMain = 0.0 then
                        Variation.Arbitrary
                    else
                        kind
                Strength = ofShape + ofMain + ofSecond
            })

    let private search (frame: Frame) (options: AutoOptions) (survey: ProfileSurvey) : Partition =
        let ordinary = Series.positionsOf frame false survey.IsStrong
        let shapes, count = ProfileSurvey.shapes frame survey ordinary, ordinary.Length

        let cells, isEdge =
            Series.pick frame ordinary survey.Cells.Cells, Scratch.create<bool> frame count

        let strengths = Scratch.create<Scratch<float>> frame 3

        let note (source: int) (found: Scratch<float>) =
            strengths[source] <- found

            for k in 0 .. count - 1 do
                isEdge[k] <- isEdge[k] || found[k] > 0.0

        let steps (kind: int) (share: float) (values: Scratch<float>) =
            let plain = stepTest options share count survey.Basis.Powers[kind].Speckle

            let test =
                { plain with
                    Threshold = plain.Threshold * (if kind = 0 then 1.0 else SecondMargin)
                }

            let fit =
                BinnedSteps.find
                    frame
                    test
                    survey.Inflation
                    {
                        Values = values
                        Cells = cells
                        Spacing = 1
                    }
                    isEdge

            note (kind + 1) fit.Strengths
            fit

        strengths.Span.Fill(Scratch.create frame count)
        note 0 (ShapeChanges.find frame shapes (shapeShare * options.FalseAlarmRate / float count))
        let power = steps 0 mainShare shapes.LogPowers

        if survey.Basis.Powers.Length > 1 then
            let second = Series.pick frame ordinary survey.Projection.LogPowers[1]

            if StepSeeds.anyPlain (survey.Basis.Powers[1].Speckle * survey.Inflation) second isEdge then
                steps 1 secondShare second |> ignore

        {
            Boundaries = boundaries survey ordinary shapes (Series.positionsOf frame true isEdge) strengths
            Ordinary = ordinary
            Shapes = shapes
            Power = power
        }

    /// The survey's first position in each region, and then its count.
    let borders (survey: ProfileSurvey) (boundaries: Boundary[]) : int[] =
        [|
            0
            for boundary in boundaries do
                Series.countBelow boundary.Cell survey.Cells.Cells
            survey.Cells.Count
        |]

    /// Once the regions are known, more discretes and objects can show, which the survey then marks, and the search runs
    /// again without them. The options' false-alarm rate is the chance of any edge in a profile that has none.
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

        let mutable partition, roundsLeft =
            (if isShort then search frame options survey else first), 3

        while roundsLeft > 0 && partition.Boundaries.Length > 0 do
            let borders = borders survey partition.Boundaries

            let hasObjects =
                ShortRegions.mark survey.Contrast settings.LargestObject borders survey.IsStrong

            if
                ProfileSurvey.markStrong survey.Contrast settings.LargestObject borders survey.IsStrong
                || hasObjects
            then
                partition <- search frame options survey
                roundsLeft <- roundsLeft - 1
            else
                roundsLeft <- 0

        partition
