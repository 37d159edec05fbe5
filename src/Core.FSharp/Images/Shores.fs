/// An outline is smooth, and so cuts off spits, piers and narrow shores. Left in the water, each would be listed as a ship.
module internal RadarClutter.Core.Shores

open System.Collections.Generic

/// A block is foreign to its area from this many deviations above the area's level.
let private foreign: float = 3.0

/// What has ten times the power of the land beside it is an object, such as a ship at a quay, and not more land.
let private likeLand: float = 10.0

/// The foreign blocks that are connected to one, and the borders that they have with each other area.
let private spread
    (blocks: Blocks)
    (labels: int[])
    (isOpen: bool[])
    (seed: int)
    : ResizeArray<int> * Dictionary<int, int> =
    let own, borders = ResizeArray [ seed ], Dictionary<int, int>()
    let mutable next = 0
    isOpen[seed] <- false

    while next < own.Count do
        Blocks.around blocks 1 own[next] (fun near ->
            if labels[near] = labels[seed] then
                if isOpen[near] then
                    isOpen[near] <- false
                    own.Add near
            elif labels[near] >= 0 then
                borders[labels[near]] <- borders.GetValueOrDefault(labels[near], 0) + 1)

        next <- next + 1

    own, borders

/// Gives each group of foreign blocks to an area that it touches and is more like. `ground` has each block's level, and
/// `levels` each area's.
let extend (blocks: Blocks) (ground: float32[]) (levels: float[]) (sizes: int[]) (labels: int[]) : unit =
    let limits, isOpen = Array.copy levels, Array.zeroCreate<bool> labels.Length

    // Neighbours differ by 1.13 deviations on average. Unlike the spread about the level, a shore does not inflate that.
    let weights = sizes |> Array.map (fun size -> foreign / 1.13 / float size)

    for block in 1 .. labels.Length - 1 do
        let area = labels[block]

        if area >= 0 && labels[block - 1] = area then
            limits[area] <- limits[area] + weights[area] * float (abs (ground[block] - ground[block - 1]))

    for block in 0 .. labels.Length - 1 do
        isOpen[block] <- labels[block] >= 0 && float ground[block] > limits[labels[block]]

    for seed in 0 .. labels.Length - 1 do
        if isOpen[seed] then
            let own, borders = spread blocks labels isOpen seed

            if borders.Count > 0 then
                let area, beside = labels[seed], (borders |> Seq.maxBy _.Value).Key
                let level = log (own |> Seq.averageBy (fun block -> exp (float ground[block])))

                if abs (level - levels[beside]) < min (level - levels[area]) (log likeLand) then
                    own.ForEach(fun block -> labels[block] <- beside)
