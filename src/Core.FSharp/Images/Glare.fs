/// The blocks that a very strong scatterer and its sidelobes hide. They say nothing of the ground: left in, a ship's
/// sidelobes would be an island, or would join it to the coast.
module internal RadarClutter.Core.Glare

open System.Collections.Generic

/// A block glares from this far over the brightest ground near it (15 dB). A weaker one's sidelobes end within a few blocks.
let private glaring: float32 = 30.0f

/// The ground's level is the mean in squares of this many blocks a side, of which a ship fills little.
let private side: int = 16

/// The blocks on each side of one that glares that are taken for the rest of its ship.
let private hull: int = 2

/// The furthest that sidelobes are followed, in blocks.
let private furthest: int = 128

/// Sidelobes without a taper put 1/(79 d²) of a block's energy into one d blocks along its row or column, on average and
/// if a block is four resolution cells wide. This allows four times that.
let private lobeShare: float32 = 0.05f

/// The most of a block's energy that reaches one so many blocks along its row or column.
let private envelope (distance: int) : float32 =
    if distance = 0 then
        1.0f
    else
        lobeShare / pown (float32 (abs distance) - 0.5f) 2

/// For each square, the least and the greatest mean power of the ground in it and the eight about it.
let private grounds (blocks: Blocks) (columns: int) : (float32 * float32)[] =
    let rows = (blocks.Rows - 1) / side + 1

    let sums, counts =
        Array.zeroCreate<float32>(rows * columns), Array.zeroCreate<float32>(rows * columns)

    for row in 0 .. blocks.Rows - 1 do
        for column in 0 .. blocks.Columns - 1 do
            let block, square =
                row * blocks.Columns + column, row / side * columns + column / side

            if blocks.Sums[block].X > 0.0f then
                sums[square] <- sums[square] + blocks.Levels[block]
                counts[square] <- counts[square] + 1.0f

    let about (square: int) =
        let row, column = square / columns, square % columns

        [|
            for near in max 0 (row - 1) .. min (rows - 1) (row + 1) do
                for other in near * columns + max 0 (column - 1) .. near * columns + min (columns - 1) (column + 1) do
                    if counts[other] > 0.0f then
                        exp (sums[other] / counts[other])
        |]

    [| 0 .. sums.Length - 1 |]
    |> Array.map (
        about
        >> Array.fold (fun (least, most) power -> min least power, max most power) (infinityf, 0.0f)
    )

/// Adds the sidelobes of one block, as far as they exceed an energy, and notes its peak where they tell.
let private shine
    (blocks: Blocks)
    (lobes: float32[], peaks: float32[])
    (least: float32)
    (row: int, column: int)
    : unit =
    let energy, peak =
        blocks.Sums[row * blocks.Columns + column].Z, blocks.Peaks[row * blocks.Columns + column]

    let reach (energy: float32) =
        int (min (float32 furthest) (0.5f + sqrt (lobeShare * energy / least)))

    for near in max 0 (row - reach energy) .. min (blocks.Rows - 1) (row + reach energy) do
        let share = energy * envelope (near - row)

        for beside in max 0 (column - reach share) .. min (blocks.Columns - 1) (column + reach share) do
            let block, lobe = near * blocks.Columns + beside, share * envelope (beside - column)
            lobes[block] <- lobes[block] + lobe

            if lobe > 0.1f * blocks.Sums[block].Z then
                peaks[block] <- max peaks[block] peak

    Blocks.around blocks hull (row * blocks.Columns + column) (fun near ->
        lobes[near] <- infinityf
        peaks[near] <- max peaks[near] peak)

/// Where sidelobes may be half of a block's energy, the peak power of their source, and elsewhere 0.
let find (blocks: Blocks) : float32[] =
    let columns = (blocks.Columns - 1) / side + 1
    let bounds = grounds blocks columns

    let lobes, peaks =
        Array.zeroCreate<float32> blocks.Count, Array.zeroCreate<float32> blocks.Count

    for row in 0 .. blocks.Rows - 1 do
        Cancellation.Check()

        for column in 0 .. blocks.Columns - 1 do
            let sum, (least, most) =
                blocks.Sums[row * blocks.Columns + column], bounds[row / side * columns + column / side]

            if sum.Z > glaring * most * sum.X then
                shine blocks (lobes, peaks) (0.1f * least * sum.X) (row, column)

    for block in 0 .. blocks.Count - 1 do
        if blocks.Sums[block].X = 0.0f || lobes[block] < 0.5f * blocks.Sums[block].Z then
            peaks[block] <- 0.0f

    peaks

/// The blocks' levels, in which each hidden block has that of the nearest that is not.
let ground (blocks: Blocks) (glare: float32[]) : float32[] =
    let isLeft, waiting = glare |> Array.map (fun peak -> peak > 0.0f), Queue<int>()
    let levels = Array.copy blocks.Levels

    for block in 0 .. blocks.Count - 1 do
        if isLeft[block] then
            Blocks.around blocks 1 block (fun near ->
                if not isLeft[near] && blocks.Sums[near].X > 0.0f then
                    waiting.Enqueue near)

    while waiting.Count > 0 do
        let source = waiting.Dequeue()

        Blocks.around blocks 1 source (fun near ->
            if isLeft[near] then
                isLeft[near] <- false
                levels[near] <- levels[source]
                waiting.Enqueue near)

    levels
