/// The log-normal law that has a texture's low moments need not have its tail: under a K distribution it would put the
/// threshold 2 dB too high at a rate of 1e-4. So each area's variances are scaled until as many of its pixels cross a
/// threshold as the model expects, at the rate nearest the asked one that the area has the pixels to count.
module internal RadarClutter.Core.TailFit

open System
open System.Collections.Generic

/// The bounds of the scale. A K distribution of shape 1 needs 0.4 at a rate of 1e-6. Targets are among the pixels that
/// are counted, and the upper bound limits what many of them can cost.
let private least, most: float * float = 0.3, 2.0

/// A variance up to this (1 dB rms) is not raised: in clutter so even, more crossings than expected are targets.
let private even: float = 0.05

let private scaled (scale: float) (variance: float) : float =
    if scale <= 1.0 then
        scale * variance
    else
        variance + (scale - 1.0) * max 0.0 (variance - even)

/// The crossings that an area should expect: fewer would leave the rate uncertain by more than a fifth.
let private wanted: float = 30.0

/// Only each block's peak is known, so crossings must be rare enough to fall in different blocks.
let private highestRate: float = 1e-3

/// The scale at which so many of some peaks cross. Each is given over its mean, with its variance.
let private solve (threshold: float -> float) (expected: float) (peaks: ResizeArray<struct (float * float)>) : float =
    let mutable low, high = least, most

    for _ in 1..7 do
        let scale = 0.5 * (low + high)

        let crossings =
            peaks.FindAll(fun (struct (peak, variance)) -> peak > threshold (scaled scale variance))

        if float crossings.Count > expected then
            low <- scale
        else
            high <- scale

    0.5 * (low + high)

/// The clutter of each patch, for tests at this rate.
let at (rate: float) (shape: int) (blocks: Blocks) (areas: ImageAreas) (clutter: ImageClutter) : PatchClutter[] =
    let sizes, areaOf =
        Array.zeroCreate<float> areas.Count, Array.zeroCreate<int> clutter.Patches.Length

    for block in 0 .. blocks.Count - 1 do
        if areas.Hosts[block] >= 0 then
            areaOf[clutter.PatchOf[block]] <- areas.Hosts[block]

            if clutter.IsOrdinary[block] then
                sizes[areas.Hosts[block]] <- sizes[areas.Hosts[block]] + float blocks.Sums[block].X

    // Rates are rounded up to half a decade, so that few tables of thresholds are made.
    let rates =
        sizes
        |> Array.map (fun size -> min highestRate (max rate (10.0 ** (0.5 * ceil (2.0 * log10 (wanted / size))))))

    let tables =
        Dictionary(
            Array.distinct rates
            |> Seq.map (fun rate -> KeyValuePair(rate, ImageClutter.threshold rate shape))
        )

    let thresholds = rates |> Array.map (fun rate -> tables[rate])
    let peaks = Array.init areas.Count (fun _ -> ResizeArray())

    let floors =
        Array.map2
            (fun area patch -> float32 (patch.Power * thresholds[area](least * patch.Variance)))
            areaOf
            clutter.Patches

    for block in 0 .. blocks.Count - 1 do
        if
            clutter.IsOrdinary[block]
            && blocks.Peaks[block] > floors[clutter.PatchOf[block]]
        then
            let patch = clutter.Patches[clutter.PatchOf[block]]
            peaks[areas.Hosts[block]].Add(struct (float blocks.Peaks[block] / patch.Power, patch.Variance))

    // An area that expects few crossings stays near the plain law.
    let scales =
        Array.init areas.Count (fun area ->
            let expected = rates[area] * sizes[area]

            1.0
            + Math.Min(1.0, expected / wanted)
              * (solve thresholds[area] expected peaks[area] - 1.0))

    Array.map2
        (fun area (patch: PatchClutter) ->
            { patch with
                Variance = scaled scales[area] patch.Variance
            })
        areaOf
        clutter.Patches
