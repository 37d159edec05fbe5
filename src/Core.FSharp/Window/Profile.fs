namespace RadarClutter.Core

open System
open System.Numerics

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

/// One look: a complex vector of channels for each cell along range. Immutable.
[<Sealed>]
type Profile internal (samples: Complex[], channels: int, firstCell: int) =
    /// The length N of each cell's vector.
    member _.Channels: int = channels

    /// The cells held, in the numbering that results use.
    member _.Cells: CellRange =
        {
            Start = firstCell
            End = firstCell + samples.Length / channels
        }

    /// The channels of one of the `Cells`.
    member _.Snapshot(cell: int) : ReadOnlySpan<Complex> =
        ReadOnlySpan(samples, Checked.(*) (cell - firstCell) channels, channels)

/// Makes profiles. Each function copies its input. Samples are checked when a method reads them, so a NaN does no
/// harm outside the cells in use.
module Profile =
    let internal adopt (channels: int) (firstCell: int) (samples: Complex[]) : Result<Profile, ClutterError> =
        if channels < 1 || samples.Length = 0 || samples.Length % channels <> 0 then
            ClutterError.fail
                ErrorKind.InvalidShape
                $"{samples.Length} samples do not make whole cells of {channels} channels. Give at least one channel and one cell, and channels x cells samples."
        elif firstCell < 0 || firstCell > Int32.MaxValue / 2 - samples.Length / channels then
            ClutterError.fail
                ErrorKind.InvalidOption
                $"The first cell is {firstCell}. Number the cells between 0 and {Int32.MaxValue / 2}."
        else
            Ok(Profile(samples, channels, firstCell))

    /// From samples in which the channel varies fastest, numbering the cells from `firstCell`.
    let ofSamples (channels: int) (firstCell: int) (samples: ReadOnlySpan<Complex>) : Result<Profile, ClutterError> =
        adopt channels firstCell (samples.ToArray())

    /// From a channels x cells array, numbering the cells from `firstCell`.
    let ofArray (firstCell: int) (samples: Complex[,]) : Result<Profile, ClutterError> =
        let channels = samples.GetLength 0
        let copy = Array.zeroCreate samples.Length

        for channel in 0 .. channels - 1 do
            for cell in 0 .. samples.GetLength 1 - 1 do
                copy[cell * channels + channel] <- samples[channel, cell]

        adopt channels firstCell copy
