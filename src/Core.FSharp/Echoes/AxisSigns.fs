namespace RadarClutter.Core

open System
open System.Numerics

/// How samples behave along one axis of an array, which hints at what the axis is. Echoes gather in few cells of a range profile and
/// in few beats of a raw sweep, and they persist from pulse to pulse.
[<NoEquality; NoComparison>]
type internal AxisSigns =
    {
        /// How unevenly the power lies along the axis: see `AxisSigns.contrast`.
        PowerContrast: float
        /// The same for the spectrum.
        SpectralContrast: float
        /// The mean squared correlation over long lags, times the length: about 1 for one line of white noise, and far more for tones.
        Persistence: float
        /// The size of the correlation between neighbours.
        NearCorrelation: float
        /// The same three steps apart, which is beyond the response of a point in range or in an image.
        FarCorrelation: float
    }

module internal AxisSigns =
    let private farLag: int = 3

    /// ln(mean) − mean(ln) of the stronger half of the powers: 0 if they are equal, and 0.12 for one look of speckle. The weaker
    /// half is left out, since it may be blanked, or lie outside the band of oversampled data.
    let contrast (powers: float[]) : float =
        match powers |> Array.filter (fun power -> power > 0.0) |> Array.sortDescending with
        | [||] -> 0.0
        | sorted ->
            let stronger = Array.truncate ((sorted.Length + 1) / 2) sorted
            log (Array.average stronger) - Array.averageBy log stronger

    /// Beyond the response of a point, even in cells that are oversampled four times.
    let private longLag: int = 8

    /// The correlation is the transform of the spectrum. The taper spoils it beyond a quarter of the length.
    let private persistence (spectrum: float[]) : float =
        let length = spectrum.Length
        let lags = spectrum |> Array.map (fun power -> Complex(power, 0.0))
        Fourier.forward length lags

        if length < 8 || lags[0].Real <= 0.0 then
            0.0
        else
            float length
            * (lags[min longLag (length / 6) .. length / 4]
               |> Array.averageBy (fun lag -> pown (lag.Magnitude / lags[0].Real) 2))

    let private correlation (length: int) (lag: int) (lines: Complex[]) : float =
        let mutable cross = Complex.Zero
        let mutable energy = 0.0

        for start in 0..length .. lines.Length - length do
            for n in start .. start + length - lag - 1 do
                cross <- cross + lines[n + lag] * Complex.Conjugate lines[n]
                energy <- energy + (pown lines[n].Magnitude 2 + pown lines[n + lag].Magnitude 2) / 2.0

        if energy > 0.0 then cross.Magnitude / energy else 0.0

    /// The samples at a size near 1, with zeros for invalid ones. Real samples lose their offset.
    let private levelled (isReal: bool) (lines: Complex[]) : Complex[] =
        let valid =
            lines
            |> Array.map (fun sample -> if Complex.IsFinite sample then sample else Complex.Zero)

        let peak =
            valid
            |> Array.fold (fun peak sample -> max peak (max (abs sample.Real) (abs sample.Imaginary))) 1e-300

        let offset =
            if isReal then
                valid |> Array.averageBy (fun sample -> sample.Real / peak)
            else
                0.0

        valid |> Array.map (fun sample -> sample / peak - Complex(offset, 0.0))

    /// Of lines of this length along the axis, which lie end to end.
    let measure (isReal: bool) (length: int) (stored: Complex[]) : AxisSigns =
        let lines, transform =
            levelled isReal stored, ChannelFilter.rangeFft Taper.Hann length

        let powers, spectrum =
            Array.zeroCreate<float> length, Array.zeroCreate<float> length

        let add (sums: float[]) (line: Complex[]) =
            for n in 0 .. length - 1 do
                sums[n] <- sums[n] + line[n].Real * line[n].Real + line[n].Imaginary * line[n].Imaginary

        for line in Array.chunkBySize length lines do
            add powers line
            transform line
            add spectrum line

        // A receiver's bias gathers in the bins at both ends whatever the data is.
        let bins =
            if length < 8 then
                [| 1.0 |]
            else
                spectrum[2 .. (if isReal then length / 2 else length - 2)]

        {
            PowerContrast = contrast powers
            SpectralContrast = contrast bins
            Persistence = persistence spectrum
            NearCorrelation = correlation length 1 lines
            FarCorrelation = correlation length farLag lines
        }
