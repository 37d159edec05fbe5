namespace RadarClutter.Core

open System
open System.Numerics
open System.Runtime.InteropServices

/// The power of two by which samples are divided before any arithmetic, so that no square overflows or vanishes.
[<Struct>]
type internal Scale =
    {
        Exponent: int
    }

    /// What each sample is multiplied by.
    member this.Factor: float = Math.ScaleB(1.0, -this.Exponent)

    /// A power in the data's own units. It saturates where a double cannot hold it.
    member this.Power(scaled: float) : float =
        min Double.MaxValue (Math.ScaleB(scaled, 2 * this.Exponent))

    /// A power in dB of the data's own units, which never saturates.
    member this.PowerDb(scaled: float) : float =
        10.0 * (log10 scaled + float (2 * this.Exponent) * log10 2.0)

    /// The log-density of a number of complex samples in the data's own units.
    member this.LogDensity(scaled: float, samples: int) : float =
        scaled - 2.0 * float samples * float this.Exponent * log 2.0

module internal Scale =
    let private notFinite (profile: Profile) (cells: CellRange) : Result<float, ClutterError> =
        let index =
            profile.Snapshots(cells).ToArray() |> Array.findIndex (Complex.IsFinite >> not)

        let cell, channel = cells.Start + index / profile.Channels, index % profile.Channels

        let fault =
            if Complex.IsInfinity(profile.Snapshot(cell)[channel]) then
                "infinite"
            else
                "NaN"

        ClutterError.fail
            ErrorKind.NotFinite
            $"The sample at cell {cell}, channel {channel} is {fault}. Repair it, set the whole cell to zero, or leave that cell out."

    /// The largest real or imaginary part in these cells, or an error that places the first NaN or infinity.
    let peak (profile: Profile) (cells: CellRange) : Result<float, ClutterError> =
        // Magnitudes order as their bit patterns do, with infinity and NaN above all numbers.
        let parts = MemoryMarshal.Cast<Complex, int64>(profile.Snapshots cells)
        let blocks = MemoryMarshal.Cast<int64, Vector<int64>> parts
        let mutable peaks = Vector<int64>.Zero
        let mutable bits = 0L

        for index in 0 .. blocks.Length - 1 do
            peaks <- Vector.Max(peaks, blocks[index] &&& Vector Int64.MaxValue)

        for lane in 0 .. Vector<int64>.Count - 1 do
            bits <- max bits peaks[lane]

        for index in blocks.Length * Vector<int64>.Count .. parts.Length - 1 do
            bits <- max bits (parts[index] &&& Int64.MaxValue)

        let largest = BitConverter.Int64BitsToDouble bits

        if Double.IsFinite largest then
            Ok largest
        else
            notFinite profile cells

    /// The scale that brings the peak near 1, or any scale for a peak of zero.
    let nearPeak (peak: float) : Scale =
        {
            Exponent = max -1000 (Math.ILogB peak)
        }

    /// The same, but a peak of zero is an error, in which `cells` names the data.
    let ofPeak (cells: CellRange) (peak: float) : Result<Scale, ClutterError> =
        if peak > 0.0 then
            Ok(nearPeak peak)
        else
            ClutterError.fail
                ErrorKind.TooFewCells
                $"Every sample in cells {cells.Start}:{cells.End} is zero. Check the array and the axes, or choose cells that hold data."

    /// Checks that the cells are finite and not all zero, and gives their scale.
    let ofCells (profile: Profile) (cells: CellRange) : Result<Scale, ClutterError> =
        peak profile cells |> Result.bind (ofPeak cells)

    /// The mean scaled power of one sample in some cells, or 0 for no cells.
    let meanPower (profile: Profile) (scale: Scale) (cells: int[]) : float =
        let energy = cells |> Array.sumBy (fun cell -> profile.Energy(cell, scale.Factor))
        energy / (float (max 1 cells.Length) * float profile.Channels)

    /// Says so when linear powers cannot be held in a double.
    let warnings (scale: Scale) : string[] =
        if abs scale.Exponent > 505 then
            [|
                "The samples are so large or small that linear powers may be clipped to the range of a double. Decisions and dB figures are not affected. Rescale the data if you need the powers."
            |]
        else
            Array.Empty()
