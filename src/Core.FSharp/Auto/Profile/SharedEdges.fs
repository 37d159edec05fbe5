/// Cuts a profile at edges that other looks have helped to find. Where this look leaves no doubt that an edge lies
/// elsewhere, it has the last word: one cell of land that is left in the sea would be a target.
module internal RadarClutter.Core.SharedEdges

/// The log-likelihood that a move of one cell must gain, and a longer move as the root of its length. With less, chance
/// would roughen a faint coast.
[<Literal>]
let private Reluctance: float = 4.0

/// Two edges this near each other are one that has moved.
[<Literal>]
let SameEdge: int = 16

/// The most cells on each side that give the levels there.
[<Literal>]
let private Side: int = 32

/// The likeliest place for an edge within `reach` of its own, between its neighbours.
let private follow
    (shapes: ShapeSeries)
    (texture: Texture)
    (reach: int)
    (range: CellRange)
    (ofShape: bool)
    (given: int)
    : int =
    use frame = Frame.Open()
    let first = min given (max (given - reach) (range.Start + BinnedSteps.LeastRegion))
    let last = max given (min (given + reach) (range.End - BinnedSteps.LeastRegion))
    let start, stop = max range.Start (first - Side), min range.End (last + Side)
    let values = Scratch.copy frame (shapes.LogPowers.Slice(start, stop))

    let sums, ofPower =
        Series.runningSums frame values, Scratch.create frame (values.Length + 1)

    let before, after =
        Series.meanOf sums 0 (first - start), Series.meanOf sums (last - start) values.Length

    StepPlace.likelihoods texture before (after - before) values ofPower

    let ofDirections =
        if ofShape then
            EdgePlace.ofDirections frame shapes range given (first, last)
        else
            Scratch.create frame (last - first + 1)

    let gain (place: int) =
        ofPower[place - start] + ofDirections[place - first]
        - Reluctance * sqrt (float (abs (place - given)))

    Seq.maxBy gain (seq { first..last })

/// The partition at some edges, each a cell and its strength, which may depend on whether this look's shape drifts. One
/// that would close a region with no ordinary cell is dropped.
/// If the clutter `mayHaveMoved` since the other looks, this one is also searched for steps of its own.
let partition
    (frame: Frame)
    (options: AutoOptions)
    (mayHaveMoved: bool)
    (survey: ProfileSurvey)
    (edges: bool -> (int * float)[])
    : Partition =
    let ordinary = Series.positionsOf frame false survey.IsStrong

    let shapes, cells =
        ProfileSurvey.shapes frame survey ordinary, Series.pick frame ordinary survey.Cells.Cells

    let speckle = survey.Basis.Powers[0].Speckle

    let ofShape, drifts =
        if mayHaveMoved then
            Partition.shapeChanges options shapes
        else
            [||], false

    let series, texture =
        Partition.series drifts shapes.LogPowers cells, Texture.guess SameEdge speckle shapes.LogPowers

    let isNear (others: Step[]) (step: Step) =
        others |> Array.exists (fun other -> abs (other.Place - step.Place) <= SameEdge)

    let placed =
        edges drifts
        |> Array.map (fun (cell, strength) ->
            cell,
            {
                Place = Series.countBelow cell cells
                Strength = strength
            })
        |> Array.filter (fun (_, step) -> step.Place > 0 && step.Place < cells.Length)
        |> Array.distinctBy (fun (_, step) -> step.Place)

    let shared, cellAt =
        Array.map snd placed, Map [ for cell, step in placed -> step.Place, cell ]

    let given = Partition.inOrder shared (Array.filter (isNear shared >> not) ofShape)
    let givenKinds = Partition.kinds shapes given

    for i in 0 .. given.Length - 1 do
        let move (reach: int) (byShape: bool) =
            given[i] <-
                { given[i] with
                    Place = follow shapes texture reach (Partition.beside shapes given i) byShape given[i].Place
                }

        // Over many cells, a shape that only follows the level would lead the edge astray.
        if mayHaveMoved then
            move SameEdge (isNear ofShape given[i])

        move (BinnedSteps.LeastRegion - 1) (not givenKinds[i].IsPower)

    let fit, steps =
        if mayHaveMoved then
            Partition.withMainSteps frame options survey.Inflation speckle series given
        else
            Partition.fitAt frame options survey series given, given

    let kinds =
        if fit.Steps.Length > 0 then
            Partition.kinds shapes steps
        else
            givenKinds

    let boundary (step: Step) (kind: Variation) =
        {
            Cell =
                if cellAt.ContainsKey step.Place then
                    cellAt[step.Place]
                else
                    Partition.cellBefore survey ordinary step.Place
            Variation = kind
            Strength = step.Strength
        }

    {
        Boundaries = Array.map2 boundary steps kinds
        Ordinary = ordinary
        Shapes = shapes
        Power = fit
    }
