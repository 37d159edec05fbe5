namespace RadarClutter.Core

open System
open System.Numerics

/// A simulated receiver's response along range, which keeps the power of white noise. It works on a ring of cells: the
/// profile with a margin at each end, so that the profile's ends do not meet.
[<Sealed>]
type internal ReceiverFilter(cells: int, hann: bool, oversampling: float) =
    let length: int =
        if oversampling > 1.0 then
            int (BitOperations.RoundUpToPowerOf2(uint32 (cells + max 128 (cells / 2))))
        elif hann then
            cells + 2
        else
            cells

    /// Applies a gain at each frequency, where the response is too long to apply cell by cell.
    let throughBand: Complex[] -> unit =
        if oversampling > 1.0 then
            let gains =
                Array.init length (fun bin ->
                    let across =
                        float (if 2 * bin < length then bin else bin - length) * oversampling
                        / float length

                    if across < -0.5 || across >= 0.5 then 0.0
                    elif hann then 0.5 + 0.5 * cos (Math.Tau * across)
                    else 1.0)

            let norm = sqrt (gains |> Array.averageBy (fun gain -> gain * gain))
            gains |> Array.map (fun gain -> Complex(gain / norm, 0.0)) |> Fourier.filter
        else
            ignore

    /// The cells of the ring.
    member _.Length: int = length

    /// The place on the ring of the profile's first cell.
    member _.Margin: int = (length - cells) / 2

    /// The cell of the profile that a place on the ring is like: the margins mirror the profile.
    member this.CellAt(place: int) : int =
        let folded = ((place - this.Margin) % (2 * cells) + 2 * cells) % (2 * cells)
        min folded (2 * cells - 1 - folded)

    /// Filters each channel of a ring in place. The channel varies fastest.
    member _.Apply(ring: Complex[], channels: int) : unit =
        if hann || oversampling > 1.0 then
            let line = Array.zeroCreate<Complex> length
            let side = sqrt (1.0 / 6.0)

            for channel in 0 .. channels - 1 do
                for place in 0 .. length - 1 do
                    Cancellation.Check()
                    line[place] <- ring[place * channels + channel]

                if oversampling > 1.0 then
                    throughBand line

                    for place in 0 .. length - 1 do
                        ring[place * channels + channel] <- line[place]
                else
                    // A Hann window over the whole band is the three taps 1, 2, 1.
                    for place in 0 .. length - 1 do
                        Cancellation.Check()
                        let before = line[if place = 0 then length - 1 else place - 1]
                        let after = line[if place = length - 1 then 0 else place + 1]
                        ring[place * channels + channel] <- (before + line[place] * 2.0 + after) * side

    /// The share of a place's power that goes to the place each lag further round the ring.
    member this.PowerShares() : float[] =
        let impulse = Array.zeroCreate<Complex> length
        impulse[0] <- Complex.One
        this.Apply(impulse, 1)

        impulse
        |> Array.map (fun tap -> tap.Real * tap.Real + tap.Imaginary * tap.Imaginary)
