namespace RadarClutter.Core

open System
open System.Numerics

/// The weights on a sweep's samples before the range FFT. They are symmetric, as NumPy's and MATLAB's are.
[<RequireQualifiedAccess>]
type Taper =
    /// `numpy.hanning`: sidelobes from -31 dB, which fall fast.
    | Hann
    /// `numpy.hamming`: sidelobes near -43 dB.
    | Hamming
    /// Equal weights: the sharpest cells, and sidelobes from -13 dB.
    | Rectangular

    /// The case, as F# writes it.
    override this.ToString() : string = Printed.ofCase this

/// How each channel's samples become range cells.
[<RequireQualifiedAccess; NoComparison>]
type Compression =
    /// For FMCW sweeps and phase history: `numpy.fft.fft` of the tapered samples, in the FFT's order from cell 0.
    | RangeFft of taper: Taper
    /// For real beat signals: cells 0 to n/2 of the same, since the others mirror them. That is `numpy.fft.rfft`.
    | RealRangeFft of taper: Taper
    /// For pulses: `numpy.correlate(x, replica, "valid")`. A cell has the number of the sample at which its echo starts.
    | MatchedFilter of replica: Complex[]

    override this.ToString() : string =
        match this with
        | RangeFft taper -> "range FFT with a " + taper.ToString() + " taper"
        | RealRangeFft taper -> "range FFT of real samples with a " + taper.ToString() + " taper"
        | MatchedFilter replica -> "matched filter of " + string replica.Length + " samples"

/// Compresses one channel at a time: each function here gives one that turns a channel's samples into its cells, in place.
module internal ChannelFilter =
    /// Up to this length of replica the plain sums are quicker than two transforms.
    let private longestDirect: int = 8

    /// A block this many times the replica's length wastes little on the overlap, and stays in the cache.
    let private blockRatio: int = 8

    let weight (taper: Taper) (length: int) (index: int) : float =
        let cosine = Double.CosPi(2.0 * float index / float (length - 1))

        match taper with
        | _ when length = 1 -> 1.0
        | Taper.Hann -> 0.5 - 0.5 * cosine
        | Taper.Hamming -> 0.54 - 0.46 * cosine
        | Taper.Rectangular -> 1.0

    let rangeFft (taper: Taper) (length: int) : Complex[] -> unit =
        let weights = Array.init length (weight taper length)
        let transform = Fourier.forward length

        fun samples ->
            for index in 0 .. length - 1 do
                samples[index] <- samples[index] * weights[index]

            transform samples

    let private correlateDirectly (replica: Complex[]) (samples: Complex[]) : unit =
        for cell in 0 .. samples.Length - replica.Length do
            let mutable sum = Complex.Zero

            for lag in 0 .. replica.Length - 1 do
                sum <- sum + samples[cell + lag] * Complex.Conjugate replica[lag]

            samples[cell] <- sum

    /// A transform leaves rounding noise where the sums give exact zeros, and a blanked stretch would become faint clutter.
    let private keepBlanks (lags: int) (source: ReadOnlySpan<Complex>) (cells: Complex[]) : unit =
        let mutable zeros = 0

        for index in 0 .. source.Length - 1 do
            zeros <- if source[index].Equals Complex.Zero then zeros + 1 else 0

            if zeros >= lags then
                cells[index - lags + 1] <- Complex.Zero

    /// Overlap-save: of each block's circular correlation, the cells that did not wrap are kept.
    let private correlateInBlocks (replica: Complex[]) (length: int) : Complex[] -> unit =
        let size = Fourier.sizeFor (min length (blockRatio * replica.Length))
        let block = Array.zeroCreate<Complex> size

        for lag in 0 .. replica.Length - 1 do
            block[(size - lag) % size] <- Complex.Conjugate replica[lag]

        let convolve = Fourier.convolution block

        fun samples ->
            for start in 0 .. size - replica.Length + 1 .. length - replica.Length do
                Cancellation.Check()
                let count = min size (length - start)
                Array.Copy(samples, start, block, 0, count)
                Array.Clear(block, count, size - count)
                convolve block
                keepBlanks replica.Length (ReadOnlySpan(samples, start, count)) block
                Array.Copy(block, 0, samples, start, count - replica.Length + 1)

    let matched (replica: Complex[]) (length: int) : Complex[] -> unit =
        if replica.Length <= longestDirect then
            correlateDirectly replica
        else
            correlateInBlocks replica length
