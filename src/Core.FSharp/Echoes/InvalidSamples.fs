/// Samples that no receiver gave: NaN, infinity, and the huge numbers that flipped bits and fill values make.
module internal RadarClutter.Core.InvalidSamples

open System
open System.Globalization
open System.Numerics

/// No converter spans 140 dB, and no method here finds a noise floor beneath such a peak.
let private corruptRatio: float = 1e7

/// Corruption is rare. Where more than one cell in this many stands out, the data is rather free of noise.
let private rarity: int = 16

let private size (sample: Complex) : float =
    max (abs sample.Real) (abs sample.Imaginary)

let private cellPeak (profile: Profile) (cell: int) : float =
    let mutable peak = 0.0

    for sample in profile.Snapshot cell do
        if Complex.IsFinite sample then
            peak <- max peak (size sample)

    peak

/// The size above which a sample is corrupt: far above all but a few of the cells that are not blank.
let private corruptAbove (profile: Profile) : float =
    let peaks =
        Array.init profile.Cells.Length (fun index -> cellPeak profile (profile.Cells.Start + index))
        |> Array.filter (fun peak -> peak > 0.0)

    Array.Sort peaks

    if peaks.Length < 3 then
        Double.MaxValue
    else
        min Double.MaxValue (corruptRatio * peaks[peaks.Length - 1 - max 1 (peaks.Length / rarity)])

/// Settles nearly every profile from its first few cells.
let private isPlainlySound (profile: Profile) (peak: float) : bool =
    let needed = 1 + max 1 (profile.Cells.Length / rarity)
    let mutable cell = profile.Cells.Start
    let mutable near = 0

    while near < needed && cell < profile.Cells.End do
        near <-
            near
            + (if corruptRatio * cellPeak profile cell >= peak then
                   1
               else
                   0)

        cell <- cell + 1

    near = needed

let private firstCorrupt (profile: Profile) : Result<unit, ClutterError> =
    let limit, samples =
        corruptAbove profile, profile.Snapshots(profile.Cells).ToArray()

    match samples |> Array.tryFindIndex (fun sample -> size sample > limit) with
    | None -> Ok()
    | Some index ->
        let cell, channel =
            profile.Cells.Start + index / profile.Channels, index % profile.Channels

        let value = (size samples[index]).ToString("0.#e0", CultureInfo.InvariantCulture)

        ClutterError.fail
            ErrorKind.NotFinite
            $"The sample at cell {cell}, channel {channel} is {value}, over 140 dB above the other cells, so it is probably corrupt. Repair it, or set the whole cell to zero."

let check (profile: Profile) : Result<unit, ClutterError> =
    Scale.peak profile profile.Cells
    |> Result.bind (fun peak ->
        if isPlainlySound profile peak then
            Ok()
        else
            firstCorrupt profile)

let blank (profile: Profile) : Profile =
    let channels, cells = profile.Channels, profile.Cells.Length

    let limit, samples =
        corruptAbove profile, profile.Snapshots(profile.Cells).ToArray()

    let isInvalid (cell: int) (channel: int) =
        let sample = samples[cell * channels + channel]
        not (Complex.IsFinite sample) || size sample > limit

    // A lost pulse or antenna must not take every cell with it.
    for channel in 0 .. channels - 1 do
        if Seq.forall (fun cell -> isInvalid cell channel) (seq { 0 .. cells - 1 }) then
            for cell in 0 .. cells - 1 do
                samples[cell * channels + channel] <- Complex.Zero

    for cell in 0 .. cells - 1 do
        for channel in 0 .. channels - 1 do
            if isInvalid cell channel then
                Array.Clear(samples, cell * channels, channels)

    Profile(samples, channels, profile.Cells.Start)
