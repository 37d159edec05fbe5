namespace RadarClutter.Core

open System
open System.Numerics
open MathNet.Numerics.RootFinding

/// What the clutter model says of the pixels of one patch.
[<Struct>]
type internal PatchClutter =
    {
        /// The mean power.
        Power: float
        /// Of the logarithm of the local level.
        Variance: float
        /// The independent pixels that the power was measured on.
        Freedom: float
    }

    /// Minus the logarithm of the chance that clutter gives a pixel this power, which is the mean of `shape` channels.
    member this.Statistic(shape: int, power: float) : float =
        let level =
            {
                Mean = -0.5 * this.Variance
                Variance = this.Variance
                Seen = 0.0
                Samples = 0.0
            }

        let output =
            {
                Power = power / this.Power
                Clutter = 1.0
                Floor = 0.0
                Steady = 0.0
                Shape = shape
                Freedom = this.Freedom
            }

        let struct (statistic, _) = Tail.measure level level output
        statistic

/// The clutter model of a whole image.
[<NoEquality; NoComparison>]
type internal ImageClutter =
    {
        /// The patch of each block, or −1 where there is no data.
        PatchOf: int[]
        Patches: PatchClutter[]
        /// Whether each block is clutter of its own area, and no part of an object or a shadow.
        IsOrdinary: bool[]
    }

/// Fits the level and the texture about each pixel, within its area. Targets and shadows train neither.
module internal ImageClutter =
    /// The side of a patch, in blocks. A level comes from five patches a side, which puts its error under 0.1 dB in speckle.
    let private leastSide: int = 4

    /// Texture is measured in windows this many times as wide, since an error of 0.01 in its variance costs 0.3 dB.
    let private wider: int = 3

    /// The deviations from the window's level beyond which a block is left out, round by round. The first rounds are strict,
    /// so that a large target cannot hide behind the spread that it causes. The last keeps all but 1e-4 of a texture.
    let private clips: float32 list = [ 2.5f; 3.0f; 4.0f ]

    /// A pixel that clutter gives less often than this is taken for a target in training.
    let private trimRate: float = 1e-5

    /// The weight of the wide window in a level, in pixels. It tells where the area has few blocks close by.
    let private lean: float32 = 32.0f

    /// The power over its mean at which a pixel reaches a rate, as a function of the variance.
    let threshold (rate: float) (shape: int) : float -> float =
        let step, count = 0.02, 200

        let solve (place: int) =
            let clutter =
                {
                    Power = 1.0
                    Variance = pown (step * float place) 2
                    Freedom = 1e7
                }

            exp (Brent.FindRoot((fun x -> clutter.Statistic(shape, exp x) + log rate), -40.0, 60.0, 1e-4, 200))

        let table = Array.init (count + 2) (fun place -> lazy (solve place))

        fun variance ->
            let place = min (float count) (sqrt variance / step)
            Double.Lerp(table[int place].Value, table[int place + 1].Value, place - floor place)

    /// The greatest variance that is allowed for, 17 dB rms, which is where the table of thresholds ends.
    let private roughest: float = 16.0

    /// Patches of two sizes, in which each small one lies in one large one.
    [<Sealed>]
    type private Windows(blocks: Blocks, hosts: int[], side: int) =
        let near: Patches = Patches(blocks, hosts, side)
        let wide: Patches = Patches(blocks, hosts, wider * side)
        let parents: int[] = Array.zeroCreate near.Count

        do
            for block in 0 .. blocks.Count - 1 do
                if hosts[block] >= 0 then
                    parents[near.OfBlock[block]] <- wide.OfBlock[block]

        member _.Near: Patches = near

        /// For each small patch, the sum of a value of the small patches over its wide window, its own included.
        member _.Wide(values: Vector4[]) : Vector4[] =
            let own = Array.zeroCreate<Vector4> wide.Count

            for patch in 0 .. values.Length - 1 do
                own[parents[patch]] <- own[parents[patch]] + values[patch]

            let others = wide.Around own
            parents |> Array.map (fun parent -> own[parent] + others[parent])

    /// The sum in each patch of a value of the blocks that train.
    let inline private gather
        (patches: Patches)
        (trains: bool[])
        ([<InlineIfLambda>] value: int -> int -> Vector4)
        : Vector4[] =
        let sums, patchOf = Array.zeroCreate<Vector4> patches.Count, patches.OfBlock

        for block in 0 .. trains.Length - 1 do
            if trains[block] then
                let patch = patchOf[block]
                sums[patch] <- sums[patch] + value block patch

        sums

    /// The eligible blocks that are neither far brighter nor far darker than their surroundings, nor beside a bright one.
    let private ordinary (blocks: Blocks) (windows: Windows) (eligible: bool[]) : bool[] =
        let trains, levels, patchOf =
            Array.copy eligible, blocks.Levels, windows.Near.OfBlock

        let bright = ResizeArray<int>()

        let meanOf (values: Vector4[]) =
            windows.Wide values |> Array.map (fun sum -> sum.Y / sum.X)

        for clip in clips do
            let centres =
                gather windows.Near trains (fun block _ -> Vector4(1.0f, levels[block], 0.0f, 0.0f))
                |> meanOf

            // The mean distance from the centre is 0.8 deviations.
            let limits =
                gather windows.Near trains (fun block patch ->
                    Vector4(1.0f, clip / 0.8f * abs (levels[block] - centres[patch]), 0.0f, 0.0f))
                |> meanOf

            bright.Clear()

            for block in 0 .. trains.Length - 1 do
                if eligible[block] then
                    let rise = levels[block] - centres[patchOf[block]]
                    trains[block] <- Single.IsNaN rise || abs rise <= limits[patchOf[block]] + 1e-3f

                    if not trains[block] && rise > 0.0f then
                        bright.Add block

        for block in bright do
            Blocks.around blocks 1 block (fun near -> trains[near] <- false)

        trains

    let private estimate
        (blocks: Blocks)
        (windows: Windows)
        (response: ImageResponse)
        (shape: int)
        (whole: Vector4[])
        (trains: bool[])
        : PatchClutter[] =
        let sums = blocks.Sums
        let own = gather windows.Near trains (fun block _ -> sums[block])
        let near, wide = windows.Near.Around own, windows.Wide own

        // A sliver of an area, in which no block trains, is judged against itself.
        let broad (patch: int) =
            if wide[patch].X > 0.0f then wide[patch] else whole[patch]

        let forecasts =
            Array.init own.Length (fun patch ->
                (near[patch].Z + lean * (broad patch).Z / (broad patch).X)
                / (near[patch].X + lean))

        let ratios =
            Array.map2 (fun sum level -> sum / Vector4(1.0f, sqrt level, level, 1.0f)) own forecasts
            |> windows.Wide

        Array.init own.Length (fun patch ->
            let means =
                if ratios[patch].X > 0.0f then
                    ratios[patch] / ratios[patch].X
                else
                    Vector4.One

            {
                Power = float (forecasts[patch] * means.Z)
                Variance = min roughest (Tail.spread (float shape) (float means.Z) (float means.Y))
                Freedom = max 1.0 (float (min (broad patch).X (near[patch].X + lean)) / response.Pixels)
            })

    /// `largest` is the longer side of the largest object, in pixels. Each pixel is the mean of `shape` channels.
    let fit (largest: int) (response: ImageResponse) (shape: int) (blocks: Blocks) (areas: ImageAreas) : ImageClutter =
        // The largest object fills at most a fourteenth of a wide window.
        let windows =
            Windows(blocks, areas.Hosts, max leastSide (largest / (4 * blocks.Side)))

        let patchOf = windows.Near.OfBlock

        let whole =
            gather windows.Near (areas.Hosts |> Array.map (fun host -> host >= 0)) (fun block _ -> blocks.Sums[block])

        let usual =
            Array.map2 (fun label host -> label >= 0 && label = host) areas.Labels areas.Hosts
            |> ordinary blocks windows

        let trim = threshold trimRate shape

        // The glare of a point goes with it if that is 10 dB stronger still. A spike of the texture is not.
        let withoutPoints (model: PatchClutter[]) =
            let limits =
                model |> Array.map (fun patch -> float32 (patch.Power * trim patch.Variance))

            Array.init usual.Length (fun block ->
                usual[block]
                && max blocks.Peaks[block] (0.1f * areas.Glare[block]) <= limits[patchOf[block]])

        let estimate = estimate blocks windows response shape whole

        {
            PatchOf = patchOf
            IsOrdinary = usual
            Patches = usual |> estimate |> withoutPoints |> estimate |> withoutPoints |> estimate
        }
