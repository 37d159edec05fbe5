/// The steps in the mean features of many looks. Fresh speckle and texture fade from that mean. A texture that every look
/// repeats is still there, and so is still measured and allowed for.
module internal RadarClutter.Core.MeanProfile

open System.Numerics

/// The least variance of the phasor's turn in one look. Its real variance is measured.
[<Literal>]
let private LeastTurn: float = 1e-6

/// The steps among some cells, in order. `share` is what is left of one look's speckle.
let steps
    (options: AutoOptions)
    (drifts: bool)
    (speckles: float * float)
    (inflation: float)
    (share: float)
    (cells: Scratch<int>)
    (means: Scratch<Vector4>)
    : Step[] =
    use frame = Frame.Open()
    let values = Scratch.create<float> frame cells.Length
    let mutable sum = Vector4.Zero

    for mean in means.Span do
        sum <- sum + mean

    let along (direction: Vector4) =
        for k in 0 .. cells.Length - 1 do
            values[k] <- float (Vector4.Dot(direction, means[k]))

        Partition.series drifts values cells

    let ofTurn =
        Partition.withOtherSteps options 1.0 inflation (LeastTurn * share) (along (LookFeatures.turn sum)) [||]

    let _, main =
        Partition.withMainSteps frame options inflation (fst speckles * share) (along Vector4.UnitX) ofTurn

    Partition.withOtherSteps options Partition.SecondMargin inflation (snd speckles * share) (along Vector4.UnitY) main

/// The edges that lie at one range in all looks of a scan, each a cell from the first and its strength.
let straightEdges
    (options: AutoOptions)
    (speckles: float * float)
    (inflation: float)
    (grid: ScanGrid)
    : (int * float)[] =
    use frame = Frame.Open()

    let means, cells =
        Scratch.create<Vector4> frame grid.Cells, Scratch.create<int> frame grid.Cells

    for look in 0 .. grid.Looks - 1 do
        Cancellation.Check()

        for cell in 0 .. grid.Cells - 1 do
            means[cell] <- means[cell] + grid.Features[look * grid.Cells + cell] / float32 grid.Looks
            cells[cell] <- cell

    let strict =
        { options with
            FalseAlarmRate = 0.1 * options.FalseAlarmRate
        }

    steps strict true speckles inflation (1.0 / float grid.Looks) cells means
    |> Array.map (fun step -> step.Place, step.Strength)
