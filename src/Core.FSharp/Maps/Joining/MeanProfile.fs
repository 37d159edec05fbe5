/// The steps in the mean features of many looks. Fresh speckle and texture fade from that mean. A texture that every look
/// repeats is still there, and so is still measured and allowed for.
module internal RadarClutter.Core.MeanProfile

open System.Numerics

/// The strength of a step before each of some cells, or 0. `share` is what is left of one look's speckle.
let steps
    (frame: Frame)
    (options: AutoOptions)
    (basis: ClutterBasis)
    (inflation: float)
    (share: float)
    (cells: Scratch<int>)
    (means: Scratch<Vector4>)
    : Scratch<float> =
    let strengths = Scratch.create<float> frame cells.Length
    use inner = Frame.Open()

    let values, isEdge =
        Scratch.create<float> inner cells.Length, Scratch.create<bool> inner cells.Length

    let mutable sum = Vector4.Zero

    for mean in means.Span do
        sum <- sum + mean

    for direction, speckle in
        [|
            LookFeatures.turn sum, 1e-6
            Vector4.UnitX, basis.Powers[0].Speckle
            Vector4.UnitY, (Array.last basis.Powers).Speckle
        |] do
        for k in 0 .. cells.Length - 1 do
            values[k] <- float (Vector4.Dot(direction, means[k]))

        let series =
            {
                Values = values
                Cells = cells
                Spacing = 1
            }

        for fit in
            Partition.steps inner options (direction = Vector4.UnitX) inflation (speckle * share) series isEdge
            |> ValueOption.toArray do
            for k in 0 .. cells.Length - 1 do
                strengths[k] <- max strengths[k] fit.Strengths[k]
                isEdge[k] <- strengths[k] > 0.0

    strengths

/// The edges that lie at one range in all looks of a scan, each a cell from the first and its strength.
let straightEdges (options: AutoOptions) (basis: ClutterBasis) (inflation: float) (grid: ScanGrid) : (int * float)[] =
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

    let strengths =
        steps frame strict basis inflation (1.0 / float grid.Looks) cells means

    strengths.Span.ToArray()
    |> Array.indexed
    |> Array.filter (fun (_, strength) -> strength > 0.0)
