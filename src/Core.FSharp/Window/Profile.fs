namespace RadarClutter.Core

open System
open System.Numerics
open System.Runtime.InteropServices

/// The cells from `Start` up to, and not including, `End`.
[<Struct>]
type CellRange =
    {
        /// The first cell.
        Start: int
        /// One more than the last cell.
        End: int
    }

    /// The number of cells.
    member this.Length: int = this.End - this.Start

    /// The fields, as F# writes them.
    override this.ToString() : string =
        System.FormattableString.Invariant $"{{ Start = {this.Start}; End = {this.End} }}"

/// One look: a complex vector of channels for each cell along range. Immutable. One from a `ProfileBuffer` can be read
/// only until that buffer's next load.
[<Sealed>]
type Profile internal (samples: Complex[], channels: int, firstCell: int) =
    let endCell: int = firstCell + samples.Length / channels
    let mutable withdrawn = false

    static member private Overwritten() : unit =
        invalidOp
            "The profile's buffer has been loaded with a later look. Finish with a profile before the next load, or give each look in flight a buffer of its own."

    /// Whether the samples are a buffer's, which will withdraw them.
    member val internal IsLent: bool = false with get, set

    member internal _.Withdraw() : unit = withdrawn <- true

    /// The length N of each cell's vector.
    member _.Channels: int = channels

    /// The cells held, in the numbering that results use.
    member _.Cells: CellRange = { Start = firstCell; End = endCell }

    /// The channels of one of the `Cells`.
    member _.Snapshot(cell: int) : ReadOnlySpan<Complex> =
        if withdrawn then
            Profile.Overwritten()

        ReadOnlySpan(samples, Checked.(*) (cell - firstCell) channels, channels)

    member internal _.Snapshots(cells: CellRange) : ReadOnlySpan<Complex> =
        if withdrawn then
            Profile.Overwritten()

        ReadOnlySpan(samples, (cells.Start - firstCell) * channels, cells.Length * channels)

    /// A profile with at least these cells that a result may keep: a copy of them, if they are a buffer's.
    member internal this.Lasting(cells: CellRange) : Profile =
        if this.IsLent then
            Profile(this.Snapshots(cells).ToArray(), channels, cells.Start)
        else
            this

    /// The profile's size.
    override _.ToString() : string =
        FormattableString.Invariant $"Profile of {channels} channels x cells {firstCell}:{endCell}"

    /// The sum of squared magnitudes in a cell, each sample first multiplied by the factor.
    member internal this.Energy(cell: int, factor: float) : float =
        let parts = MemoryMarshal.Cast<Complex, float>(this.Snapshot cell)
        let blocks = MemoryMarshal.Cast<float, Vector<float>> parts
        let mutable sums = Vector<float>.Zero

        for index in 0 .. blocks.Length - 1 do
            let scaled = blocks[index] * factor
            sums <- sums + scaled * scaled

        let mutable sum = Vector.Sum sums

        for index in blocks.Length * Vector<float>.Count .. parts.Length - 1 do
            sum <- sum + (parts[index] * factor) * (parts[index] * factor)

        sum

/// Makes profiles. Each function copies its input. Samples are checked when a method reads them, so a NaN does no
/// harm outside the cells in use.
module Profile =
    let internal checkShape (channels: int) (firstCell: int) (samples: int) : Result<unit, ClutterError> =
        if channels < 1 || samples = 0 || samples % channels <> 0 then
            ClutterError.fail
                ErrorKind.InvalidShape
                $"{samples} samples do not make whole cells of {channels} channels. Give at least one channel and one cell, and channels x cells samples."
        elif firstCell < 0 || firstCell > Int32.MaxValue / 2 - samples / channels then
            ClutterError.fail
                ErrorKind.InvalidOption
                $"The first cell is {firstCell}. Number the cells between 0 and {Int32.MaxValue / 2}."
        else
            Ok()

    let internal adopt (channels: int) (firstCell: int) (samples: Complex[]) : Result<Profile, ClutterError> =
        match checkShape channels firstCell samples.Length with
        | Error error -> Error error
        | Ok() -> Ok(Profile(samples, channels, firstCell))

    /// From samples in which the channel varies fastest, numbering the cells from `firstCell`.
    let ofSamples (channels: int) (firstCell: int) (samples: ReadOnlySpan<Complex>) : Result<Profile, ClutterError> =
        adopt channels firstCell (samples.ToArray())

    let private ofParts<'T, 'W when 'W: struct and 'W :> IWidening<'T>>
        (widening: 'W)
        (order: SampleOrder)
        (channels: int)
        (firstCell: int)
        (parts: ReadOnlySpan<'T>)
        : Result<Profile, ClutterError> =
        match checkShape channels firstCell (parts.Length / 2) with
        | _ when parts.Length % 2 <> 0 ->
            ClutterError.fail
                ErrorKind.InvalidShape
                $"There are {parts.Length} values, which do not make pairs. Give I and Q in turn for every sample."
        | Error error -> Error error
        | Ok() ->
            let samples = GC.AllocateUninitializedArray(parts.Length / 2)
            DeviceSamples.convert widening order channels parts samples
            Ok(Profile(samples, channels, firstCell))

    /// From 16-bit I and Q in turn, numbering the cells from `firstCell`.
    let ofInt16
        (order: SampleOrder)
        (channels: int)
        (firstCell: int)
        (iq: ReadOnlySpan<int16>)
        : Result<Profile, ClutterError> =
        ofParts (FromInt16()) order channels firstCell iq

    /// From single-precision I and Q in turn, numbering the cells from `firstCell`.
    let ofSingle
        (order: SampleOrder)
        (channels: int)
        (firstCell: int)
        (iq: ReadOnlySpan<float32>)
        : Result<Profile, ClutterError> =
        ofParts (FromSingle()) order channels firstCell iq

    /// From complex samples in either order, numbering the cells from `firstCell`.
    let ofComplex
        (order: SampleOrder)
        (channels: int)
        (firstCell: int)
        (samples: ReadOnlySpan<Complex>)
        : Result<Profile, ClutterError> =
        ofParts (FromDouble()) order channels firstCell (MemoryMarshal.Cast<Complex, float> samples)

    let private copyColumns (source: Complex[,]) (first: int) (count: int) (target: Complex[]) (firstCell: int) : unit =
        let channels = source.GetLength 0
        let top, left = source.GetLowerBound 0, source.GetLowerBound 1 + first

        for channel in 0 .. channels - 1 do
            for cell in 0 .. count - 1 do
                target[(firstCell + cell) * channels + channel] <- source[top + channel, left + cell]

    /// From a channels x cells array, numbering the cells from `firstCell`.
    let ofArray (firstCell: int) (samples: Complex[,]) : Result<Profile, ClutterError> =
        ArgumentNullException.ThrowIfNull(samples, nameof samples)
        let copy = Array.zeroCreate samples.Length
        copyColumns samples 0 (samples.GetLength 1) copy 0
        adopt (samples.GetLength 0) firstCell copy

    /// Room for a window, once its parts are seen to be whole cells with two equal sides.
    let private roomFor (channels: int) (primary: int) (secondary: int) : Result<Complex[], ClutterError> =
        if
            channels < 1
            || min primary secondary = 0
            || primary % channels <> 0
            || secondary % channels <> 0
        then
            ClutterError.fail
                ErrorKind.InvalidShape
                $"{primary} primary and {secondary} secondary samples do not make whole cells of {channels} channels. Give channels x cells samples of each, with at least one cell."
        elif secondary / channels % 2 <> 0 then
            ClutterError.fail
                ErrorKind.InvalidShape
                $"There are {secondary / channels} secondary cells, which do not make two equal sides. Give an even number, or classify a range profile."
        else
            Ok(GC.AllocateUninitializedArray(primary + secondary))

    /// Joins a window in range order, from cell 0: half the secondary cells, the primary ones, and the rest.
    let internal joinSamples
        (channels: int)
        (primary: ReadOnlySpan<Complex>)
        (secondary: ReadOnlySpan<Complex>)
        : Result<Profile, ClutterError> =
        match roomFor channels primary.Length secondary.Length with
        | Error error -> Error error
        | Ok samples ->
            let half = secondary.Length / 2
            secondary.Slice(0, half).CopyTo(Span samples)
            primary.CopyTo(Span(samples).Slice half)
            secondary.Slice(half).CopyTo(Span(samples).Slice(half + primary.Length))
            adopt channels 0 samples

    /// The same from channels x cells arrays.
    let internal joinArrays (primary: Complex[,]) (secondary: Complex[,]) : Result<Profile, ClutterError> =
        let channels, side = primary.GetLength 0, secondary.GetLength 1 / 2

        match roomFor channels primary.Length secondary.Length with
        | _ when secondary.GetLength 0 <> channels ->
            ClutterError.fail
                ErrorKind.InvalidShape
                $"The primary data has {channels} channels and the secondary data has {secondary.GetLength 0}. Give both as channels x cells."
        | Error error -> Error error
        | Ok samples ->
            copyColumns secondary 0 side samples 0
            copyColumns primary 0 (primary.GetLength 1) samples side
            copyColumns secondary side side samples (side + primary.GetLength 1)
            adopt channels 0 samples
