namespace RadarClutter.Core

open System
open System.Numerics
open System.Runtime.InteropServices

/// How the samples of one look lie in a device's buffer.
[<RequireQualifiedAccess>]
type SampleOrder =
    /// All the channels of one cell, then those of the next.
    | ChannelFastest
    /// All the cells of one channel, then those of the next: a pulse at a time.
    | RangeFastest

    /// The case, as F# writes it.
    override this.ToString() : string = Printed.ofCase this

/// Widens real and imaginary parts to doubles.
type internal IWidening<'T> =
    abstract Widen: source: ReadOnlySpan<'T> * target: Span<float> -> unit

[<Struct; NoEquality; NoComparison>]
type internal FromInt16 =
    interface IWidening<int16> with
        member _.Widen(source: ReadOnlySpan<int16>, target: Span<float>) : unit =
            let blocks = MemoryMarshal.Cast<int16, Vector<int16>> source
            let wide = MemoryMarshal.Cast<float, Vector<float>> target

            // By way of single precision, which holds them exactly and which every processor converts in registers.
            for index in 0 .. blocks.Length - 1 do
                let lower = Vector.ConvertToSingle(Vector.WidenLower blocks[index])
                let upper = Vector.ConvertToSingle(Vector.WidenUpper blocks[index])
                wide[4 * index] <- Vector.WidenLower lower
                wide[4 * index + 1] <- Vector.WidenUpper lower
                wide[4 * index + 2] <- Vector.WidenLower upper
                wide[4 * index + 3] <- Vector.WidenUpper upper

            for index in blocks.Length * Vector<int16>.Count .. source.Length - 1 do
                target[index] <- float source[index]

[<Struct; NoEquality; NoComparison>]
type internal FromSingle =
    interface IWidening<float32> with
        member _.Widen(source: ReadOnlySpan<float32>, target: Span<float>) : unit =
            let blocks = MemoryMarshal.Cast<float32, Vector<float32>> source
            let wide = MemoryMarshal.Cast<float, Vector<float>> target

            for index in 0 .. blocks.Length - 1 do
                wide[2 * index] <- Vector.WidenLower blocks[index]
                wide[2 * index + 1] <- Vector.WidenUpper blocks[index]

            for index in blocks.Length * Vector<float32>.Count .. source.Length - 1 do
                target[index] <- float source[index]

[<Struct; NoEquality; NoComparison>]
type internal FromDouble =
    interface IWidening<float> with
        member _.Widen(source: ReadOnlySpan<float>, target: Span<float>) : unit = source.CopyTo target

/// Brings a device's samples to complex doubles in which the channel varies fastest.
module internal DeviceSamples =
    /// The cells that are transposed together: few enough for what is written to stay in the first-level cache.
    [<Literal>]
    let private Tile: int = 64

    /// The source holds I and Q in turn for as many samples as the target, which is whole cells.
    let convert<'T, 'W when 'W: struct and 'W :> IWidening<'T>>
        (widening: 'W)
        (order: SampleOrder)
        (channels: int)
        (source: ReadOnlySpan<'T>)
        (target: Complex[])
        : unit =
        if order.IsChannelFastest || channels = 1 then
            widening.Widen(source, MemoryMarshal.Cast<Complex, float>(Span target))
        else
            use frame = Frame.Open()
            let cells = target.Length / channels
            let tile = (Scratch.create<Complex> frame Tile).Span
            let mutable first = 0

            while first < cells do
                let run = tile.Slice(0, min Tile (cells - first))

                for channel in 0 .. channels - 1 do
                    let parts = source.Slice(2 * (channel * cells + first), 2 * run.Length)
                    widening.Widen(parts, MemoryMarshal.Cast<Complex, float> run)
                    let start = first * channels + channel

                    for cell in 0 .. run.Length - 1 do
                        target[start + cell * channels] <- run[cell]

                first <- first + Tile
