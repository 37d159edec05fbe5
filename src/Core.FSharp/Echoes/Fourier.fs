/// Transforms of any length, on FftFlat's for powers of two. Each function that is returned owns its work space, and is for one thread.
module internal RadarClutter.Core.Fourier

open System
open System.Numerics
open FftFlat

/// The least power of two that holds this many samples.
let sizeFor (samples: int) : int =
    int (BitOperations.RoundUpToPowerOf2(uint samples))

/// Multiplies the spectrum by a response whose length is a power of two, in place.
let filter (response: Complex[]) : Complex[] -> unit =
    let transform = FastFourierTransform response.Length

    fun samples ->
        transform.Forward(Span samples)

        for index in 0 .. samples.Length - 1 do
            samples[index] <- samples[index] * response[index]

        Cancellation.Check()
        transform.Inverse(Span samples)

/// Circular convolution with a kernel whose length is a power of two, in place.
let convolution (kernel: Complex[]) : Complex[] -> unit =
    let response = Array.copy kernel
    FastFourierTransform(kernel.Length).Forward(Span response)
    filter response

/// Bluestein's identity 2nk = n² + k² - (k - n)² turns a transform into a convolution with a chirp.
let private byChirp (length: int) : Complex[] -> unit =
    let chirp =
        Array.init length (fun n ->
            let halfTurns = float (int64 n * int64 n % (2L * int64 length)) / float length
            Complex(Double.CosPi halfTurns, -Double.SinPi halfTurns))

    let work = Array.zeroCreate<Complex>(sizeFor (2 * length - 1))

    for n in 1 - length .. length - 1 do
        work[(n + work.Length) % work.Length] <- Complex.Conjugate chirp[abs n]

    let convolve = convolution work

    fun samples ->
        Array.Clear work

        for n in 0 .. length - 1 do
            work[n] <- samples[n] * chirp[n]

        convolve work

        for k in 0 .. length - 1 do
            samples[k] <- work[k] * chirp[k]

/// The unscaled forward transform of this many samples, in place.
let forward (length: int) : Complex[] -> unit =
    if BitOperations.IsPow2 length then
        let transform = FastFourierTransform length
        fun samples -> transform.Forward(Span samples)
    else
        byChirp length
