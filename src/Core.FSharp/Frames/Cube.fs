namespace RadarClutter.Core

#nowarn "9"

open System
open System.Numerics
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open System.Runtime.Intrinsics.X86

/// A frame after its transforms, in single precision: for each antenna and cell, the real parts of the Doppler bins and
/// then their imaginary parts. The Doppler transform has no taper, so nothing is lost. It lives as long as its frame.
[<Struct; NoEquality; NoComparison>]
type internal Cube(values: nativeptr<float32>, bins: int, antennas: int, cells: int) =
    /// A row's length: whole registers of either precision.
    static member Padded(bins: int) : int = (bins + 15) &&& ~~~15

    member _.Bins: int = bins
    member _.Antennas: int = antennas
    member _.Cells: int = cells

    member _.Real(cell: int, antenna: int) : nativeptr<float32> =
        values +> 2 * Cube.Padded bins * (antenna * cells + cell)

    member this.Sample(cell: int, antenna: int, bin: int) : Complex =
        let row = this.Real(cell, antenna)
        Complex(float (get row bin), float (get row (Cube.Padded bins + bin)))

    /// Writes a spectrum into a row of `RowProducts.padded` length.
    member this.Widen(cell: int, antenna: int, into: Row) : unit =
        let real: nativeptr<Singles> = recast (this.Real(cell, antenna))
        let imaginary = real +> Cube.Padded bins / Singles.Count

        for k in 0 .. into.Blocks / 2 - 1 do
            put into.Real (2 * k) (Vector.WidenLower(get real k))
            put into.Real (2 * k + 1) (Vector.WidenUpper(get real k))
            put into.Imaginary (2 * k) (Vector.WidenLower(get imaginary k))
            put into.Imaginary (2 * k + 1) (Vector.WidenUpper(get imaginary k))

        if into.Blocks % 2 = 1 then
            put into.Real (into.Blocks - 1) (Vector.WidenLower(get real (into.Blocks / 2)))
            put into.Imaginary (into.Blocks - 1) (Vector.WidenLower(get imaginary (into.Blocks / 2)))

    /// Writes a cell's power in each bin under a periodic Hann window, as a mean over the antennas. That window mixes each bin
    /// with its two neighbours. The room must have a padded length.
    member this.Tapered(cell: int, into: Scratch<float32>) : unit =
        let sums: nativeptr<Singles> = recast (into.At 0)
        let side, size = (if bins > 3 then -0.5f else 0.0f), 0.25f / float32 antennas
        let mutable first, last = 0.0f, 0.0f
        into.Span.Clear()

        for part in 0 .. 2 * antennas - 1 do
            let row = this.Real(cell, part / 2) +> part % 2 * Cube.Padded bins

            let before, own, after: nativeptr<Singles> * nativeptr<Singles> * nativeptr<Singles> =
                recast (row +> -1), recast row, recast (row +> 1)

            for k in 0 .. (bins - 1) / Singles.Count do
                let value =
                    Vector.MultiplyAddEstimate(get before k + get after k, Singles side, get own k)

                put sums k (Vector.MultiplyAddEstimate(value * size, value, get sums k))

            let low = get row 0 + side * (get row (bins - 1) + get row (1 % bins))
            let high = get row (bins - 1) + side * (get row 0 + get row (max 0 (bins - 2)))
            first <- first + size * low * low
            last <- last + size * high * high

        into[0] <- first
        into[bins - 1] <- last

/// Brings some samples of a sweep into a real and an imaginary register. Lanes beyond the count become zero.
type internal ISweeps<'T> =
    abstract Load: frame: ReadOnlySpan<'T> * start: int * count: int * into: nativeptr<Singles> -> unit

/// I and Q in turn, or real samples.
[<Struct; NoEquality; NoComparison>]
type internal Int16Sweeps(isReal: bool) =
    member private _.LoadEach(frame: ReadOnlySpan<int16>, start: int, count: int, into: nativeptr<Singles>) : unit =
        put into 0 Singles.Zero
        put into 1 Singles.Zero

        for lane in 0 .. count - 1 do
            put (recast into) lane (float32 frame[if isReal then start + lane else 2 * (start + lane)])

            put
                (recast (into +> 1))
                lane
                (if isReal then
                     0.0f
                 else
                     float32 frame[2 * (start + lane) + 1])

    interface ISweeps<int16> with
        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        member this.Load(frame: ReadOnlySpan<int16>, start: int, count: int, into: nativeptr<Singles>) : unit =
            if count = Singles.Count && not isReal then
                let pairs = Vector.AsVectorInt32(Vector<int16>(frame.Slice(2 * start)))
                put into 0 (Vector.ConvertToSingle(Vector.ShiftRightArithmetic(Vector.ShiftLeft(pairs, 16), 16)))
                put into 1 (Vector.ConvertToSingle(Vector.ShiftRightArithmetic(pairs, 16)))
            else
                this.LoadEach(frame, start, count, into)

/// Times a factor that brings them within single precision.
[<Struct; NoEquality; NoComparison>]
type internal ComplexSweeps(factor: float) =
    interface ISweeps<Complex> with
        member _.Load(frame: ReadOnlySpan<Complex>, start: int, count: int, into: nativeptr<Singles>) : unit =
            put into 0 Singles.Zero
            put into 1 Singles.Zero

            for lane in 0 .. count - 1 do
                put (recast into) lane (float32 (frame[start + lane].Real * factor))
                put (recast (into +> 1)) lane (float32 (frame[start + lane].Imaginary * factor))

/// Transforms frames of one size. The Doppler transform comes first, along the samples as they lie, so that one turn of
/// the data serves both. Immutable.
[<Sealed>]
type internal CubeMaker(pulses: int, antennas: int, samples: int, taper: float[] option, cells: int) =
    let doppler, range =
        BatchFft pulses, taper |> Option.map (fun _ -> BatchFft samples)

    /// The Doppler transform keeps the noise's power.
    let weights =
        Array.init (samples + Singles.Count) (fun n ->
            float32 (
                (if taper.IsSome && n < samples then taper.Value[n] else 1.0)
                / sqrt (float pulses)
            ))

    /// Turns a square of lanes. The registers of both lie two apart.
    static let transpose (source: nativeptr<Singles>) (target: nativeptr<Singles>) : unit =
        if Avx.IsSupported && Singles.Count = 8 then
            let x: nativeptr<Vector256<float32>> = recast source
            let y: nativeptr<Vector256<float32>> = recast target
            let a0, a1 = Avx.UnpackLow(get x 0, get x 2), Avx.UnpackHigh(get x 0, get x 2)
            let a2, a3 = Avx.UnpackLow(get x 4, get x 6), Avx.UnpackHigh(get x 4, get x 6)
            let a4, a5 = Avx.UnpackLow(get x 8, get x 10), Avx.UnpackHigh(get x 8, get x 10)
            let a6, a7 = Avx.UnpackLow(get x 12, get x 14), Avx.UnpackHigh(get x 12, get x 14)

            let inline store (row: int) (low: Vector256<float32>) (high: Vector256<float32>) =
                put y (2 * row) (Avx.Permute2x128(low, high, 0x20uy))
                put y (2 * row + 8) (Avx.Permute2x128(low, high, 0x31uy))

            store 0 (Avx.Shuffle(a0, a2, 0x44uy)) (Avx.Shuffle(a4, a6, 0x44uy))
            store 1 (Avx.Shuffle(a0, a2, 0xEEuy)) (Avx.Shuffle(a4, a6, 0xEEuy))
            store 2 (Avx.Shuffle(a1, a3, 0x44uy)) (Avx.Shuffle(a5, a7, 0x44uy))
            store 3 (Avx.Shuffle(a1, a3, 0xEEuy)) (Avx.Shuffle(a5, a7, 0xEEuy))
        else
            for row in 0 .. Singles.Count - 1 do
                for lane in 0 .. Singles.Count - 1 do
                    put (recast (target +> 2 * lane)) row (get (recast (source +> 2 * row): nativeptr<float32>) lane)

    /// The samples lie by pulse, then antenna, then sample.
    member _.Transform<'T, 'S when 'S :> ISweeps<'T>>(frame: Frame, sweeps: 'S, data: ReadOnlySpan<'T>) : Cube =
        let lanes, padded = Singles.Count, Cube.Padded pulses
        let groups, length = padded / lanes, (samples + lanes - 1) / lanes * lanes
        let values = frame.Take<float32>(2 * padded * antennas * cells + 32)
        // The taper reads one number before the first row, and one after the last.
        (spanOf values 16).Clear()
        (spanOf (values +> (2 * padded * antennas * cells + 16)) 16).Clear()
        let cube = Cube(values +> 16, pulses, antennas, cells)
        use inner = Frame.Open()

        let series, spare =
            Scratch.create<Singles> inner (2 * padded), Scratch.create<Singles> inner (2 * max padded length)
        // Each series starts a cache line further on than a power of two would put it.
        let apart = 2 * length + 2
        let turned = Scratch(inner.Take<Singles>(groups * apart), groups * apart)
        let alongPulses, alongSamples = doppler.Start(), range |> Option.map _.Start()

        for antenna in 0 .. antennas - 1 do
            for start in 0..lanes .. samples - 1 do
                Cancellation.Check()
                let count = min lanes (samples - start)
                let weight = Singles(weights, start)

                for pulse in 0 .. pulses - 1 do
                    let into = series.At(2 * pulse)
                    sweeps.Load(data, (pulse * antennas + antenna) * samples + start, count, into)
                    put into 0 (get into 0 * weight)
                    put into 1 (get into 1 * weight)

                let spectra = if alongPulses series spare then spare else series
                spectra.Slice(2 * pulses, 2 * padded).Span.Clear()

                for group in 0 .. groups - 1 do
                    for part in 0..1 do
                        transpose (spectra.At(2 * lanes * group + part)) (turned.At(group * apart + 2 * start + part))

            for group in 0 .. (if alongSamples.IsSome then (pulses - 1) / lanes else -1) do
                Cancellation.Check()
                let sweep = turned.Slice(group * apart, (group + 1) * apart)

                if alongSamples.Value sweep spare then
                    spare.Slice(0, 2 * cells).Span.CopyTo sweep.Span

            for cell in 0 .. cells - 1 do
                let row: nativeptr<Singles> = recast (cube.Real(cell, antenna))

                for group in 0 .. groups - 1 do
                    put row group (get (turned.At(group * apart)) (2 * cell))
                    put row (groups + group) (get (turned.At(group * apart)) (2 * cell + 1))

        cube
