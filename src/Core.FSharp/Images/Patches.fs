namespace RadarClutter.Core

open System.Numerics

/// An image cut into squares of some blocks a side, and each square into one *patch* for every area in it. A sum over the
/// patches of one area in five by five squares is then a window that follows the coast.
[<Sealed>]
type internal Patches(blocks: Blocks, areas: int[], side: int) =
    let rows: int = (blocks.Rows - 1) / side + 1
    let columns: int = (blocks.Columns - 1) / side + 1
    let ofBlock: int[] = Array.create blocks.Count -1

    /// The first patch of each square, and one more than the last.
    let firsts: int[] = Array.zeroCreate (rows * columns + 1)

    let owners: int[] =
        let found = ResizeArray<int>()

        for square in 0 .. rows * columns - 1 do
            let top, left = square / columns * side, square % columns * side

            for row in top .. min blocks.Rows (top + side) - 1 do
                for block in row * blocks.Columns + left .. row * blocks.Columns + min blocks.Columns (left + side) - 1 do
                    if areas[block] >= 0 then
                        let mutable patch = firsts[square]

                        while patch < found.Count && found[patch] <> areas[block] do
                            patch <- patch + 1

                        if patch = found.Count then
                            found.Add areas[block]

                        ofBlock[block] <- patch

            firsts[square + 1] <- found.Count

        found.ToArray()

    member _.Count: int = owners.Length

    /// The patch of each block, or −1 where there is no data.
    member _.OfBlock: int[] = ofBlock

    /// For each patch, the sum of a value over the other patches of its window.
    member _.Around(values: Vector4[]) : Vector4[] =
        let sums = Array.zeroCreate owners.Length

        for row in 0 .. rows - 1 do
            Cancellation.Check()

            for column in 0 .. columns - 1 do
                let left, right = max 0 (column - 2), min columns (column + 3)

                for patch in firsts[row * columns + column] .. firsts[row * columns + column + 1] - 1 do
                    let area = owners[patch]
                    let mutable sum = Vector4.Zero

                    for near in max 0 (row - 2) .. min (rows - 1) (row + 2) do
                        for other in firsts[near * columns + left] .. firsts[near * columns + right] - 1 do
                            if owners[other] = area && other <> patch then
                                sum <- sum + values[other]

                    sums[patch] <- sum

        sums
