/// What a converter or its link did to a frame's values: clipping, and lost packets that were filled with zeros. One pass over
/// the values settles a sound frame.
module internal RadarClutter.Core.ConverterFaults

open System
open System.Globalization
open System.Numerics
open System.Runtime.InteropServices

/// The frame's extremes are kept for this many stretches, so that only those which hold the greatest are read again.
let private stretches: int = 32

/// Noise makes the outermost value rarer than the next. A limit holds this many times as many, and `fewestClipped` more.
let private pileUp: int = 3

let private fewestClipped: int = 8

/// A packet of TI's capture card leaves at least 91 samples of an antenna, and may be cut in two by the end of a sweep.
let private shortestGap: int = 32

/// The least and greatest of some values, and whether a whole register of them is zero.
[<Struct; NoEquality; NoComparison>]
type Stretch<'T> =
    {
        Least: 'T
        Greatest: 'T
        HasZeros: bool
    }

let inline private survey (values: ReadOnlySpan< ^T >) : Stretch< ^T > =
    let blocks = MemoryMarshal.Cast< ^T, Vector< ^T >> values
    let mutable lows = Vector< ^T>(values[0])
    let mutable highs = lows
    let mutable zeros = false

    for index in 0 .. blocks.Length - 1 do
        let block = blocks[index]
        lows <- Vector.MinNative(lows, block)
        highs <- Vector.MaxNative(highs, block)

        if Vector.EqualsAll(block, Vector< ^T>.Zero) then
            zeros <- true

    let mutable least = values[0]
    let mutable greatest = least

    for lane in 0 .. Vector< ^T>.Count - 1 do
        least <- min least lows[lane]
        greatest <- max greatest highs[lane]

    for value in values.Slice(blocks.Length * Vector< ^T>.Count) do
        least <- min least value
        greatest <- max greatest value

    {
        Least = least
        Greatest = greatest
        HasZeros = zeros
    }

let private stretchOf (values: ReadOnlySpan<'T>) (index: int) : ReadOnlySpan<'T> =
    let start = int (int64 index * int64 values.Length / int64 stretches)
    values.Slice(start, int (int64 (index + 1) * int64 values.Length / int64 stretches) - start)

/// How many values lie at the limit, if far more do than at the next value inwards. `ends` are the stretches' extremes on that side.
let inline private piledUp (toFloat: ^T -> float) (values: ReadOnlySpan< ^T >) (ends: ^T[]) (limit: ^T) : int =
    let mutable count = 0

    for index in 0 .. stretches - 1 do
        if ends[index] = limit then
            count <- count + MemoryExtensions.Count(stretchOf values index, limit)

    if count < fewestClipped || toFloat limit = 0.0 then
        0
    else
        let mutable next = limit
        let mutable gap = infinity

        for value in stretchOf values (Array.IndexOf(ends, limit)) do
            let distance = abs (toFloat limit - toFloat value)

            if distance < gap && distance > 0.0 then
                next <- value
                gap <- distance

        if
            next = limit
            || count >= pileUp * MemoryExtensions.Count(values, next) + fewestClipped
        then
            count
        else
            0

let private clipping (low: int, least: float) (high: int, greatest: float) (values: int) : string list =
    let limits =
        [
            for count, limit in [ low, least; high, greatest ] do
                if count > 0 then
                    limit.ToString("g6", CultureInfo.InvariantCulture)
        ]

    let share, places =
        100.0 * float (low + high) / float values, String.Join(" and ", limits)

    [
        if low + high > 0 then
            FormattableString.Invariant
                $"The converter clips: {share:g2}%% of the values lie at its limit ({places}). That makes false targets, at sums and multiples of the strong echoes' ranges and speeds. Lower the receiver's gain or the transmitted power."
    ]

/// The samples that lie in long runs of zeros, in each pulse. `parts` is the number of values in a sample.
let inline private lostSamples (pulses: int) (parts: int) (values: ReadOnlySpan< ^T >) : int[] =
    let zero, length = Unchecked.defaultof< ^T>, values.Length / pulses
    let lost = Array.zeroCreate<int> pulses

    for pulse in 0 .. pulses - 1 do
        let mutable rest = values.Slice(pulse * length, length)

        while not rest.IsEmpty do
            let start = MemoryExtensions.IndexOf(rest, zero)
            rest <- rest.Slice(if start < 0 then rest.Length else start)
            let run = rest.Length - MemoryExtensions.TrimStart(rest, zero).Length
            rest <- rest.Slice run

            if run >= parts * shortestGap then
                lost[pulse] <- lost[pulse] + run / parts

    // In a very quiet receiver most values are zero, and runs come by chance.
    let others = MemoryExtensions.Count(values, zero) - parts * Array.sum lost

    if 5L * int64 others > 4L * int64 (values.Length - parts * Array.sum lost) then
        Array.zeroCreate pulses
    else
        lost

/// Zeros that every pulse has alike are padding, or an antenna that is off.
let private gaps (lost: int[]) : string list =
    let padding = if lost.Length > 1 then Array.min lost else 0
    let count = Array.sum lost - lost.Length * padding

    [
        if count >= shortestGap then
            let first = Array.findIndex (fun zeros -> zeros > padding) lost

            FormattableString.Invariant
                $"{count} samples are zeros, in runs from pulse {first} on, as where a capture card fills in lost packets. That spreads strong echoes over all speeds. Leave this frame out, or slow the link so that it loses none."
    ]

/// The conversion is passed in, since a generic one uses reflection, which the trimmer warns of.
let inline private find (toFloat: ^T -> float) (pulses: int) (parts: int) (values: ReadOnlySpan< ^T >) : string list =
    let lows, highs = Array.zeroCreate< ^T> stretches, Array.zeroCreate< ^T> stretches
    let mutable zeros = false

    for index in 0 .. stretches - 1 do
        let stretch = survey (stretchOf values index)
        lows[index] <- stretch.Least
        highs[index] <- stretch.Greatest
        zeros <- zeros || stretch.HasZeros

    let least, greatest = Array.min lows, Array.max highs

    clipping
        (piledUp toFloat values lows least, toFloat least)
        (piledUp toFloat values highs greatest, toFloat greatest)
        values.Length
    @ (if zeros then gaps (lostSamples pulses parts values) else [])

/// Fewer values than this show nothing.
let private fewestValues: int = 4 * stretches

let ofInt16 (pulses: int) (parts: int) (values: ReadOnlySpan<int16>) : string list =
    if values.Length < fewestValues then
        []
    else
        find float pulses parts values

let ofDouble (pulses: int) (parts: int) (values: ReadOnlySpan<float>) : string list =
    if values.Length < fewestValues then
        []
    else
        find float pulses parts values
