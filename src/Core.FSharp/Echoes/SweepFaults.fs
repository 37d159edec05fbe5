/// What a few FMCW sweeps of one antenna show: the image that unbalanced I and Q make, and a restart in the middle of each sweep.
/// The sweeps lie end to end.
module internal RadarClutter.Core.SweepFaults

open System
open System.Numerics

/// The chance that noise passes for an image in one frame.
let private falseAlarmRate: float = 1e-9

/// Nearer than this to its mirror, a cell leaks into it through the Hann taper by more than `faintestImage`.
let private nearestMirror: int = 8

let private faintestImage: float = 3e-6

/// The longest transform that looks for a mover. A longer one would cost more than the rest of the checks.
let private longestTransform: int = 256

/// The earlier samples from which each one is predicted. More would null more echoes, and hide more of the sweep's start.
let private order: int = 8

/// A jump's squared error over the median one. Gaussian errors pass it once in 10⁹ samples, if complex; real ones need 3 times as much.
let private jumpRatio: float = 30.0

let inline private power (value: Complex) : float =
    value.Real * value.Real + value.Imaginary * value.Imaginary

/// A transform of one length with its taper and its twiddles e^(−2πin/N), kept by each thread between frames.
[<Sealed; AllowNullLiteral>]
type private Plan(length: int) =
    [<ThreadStatic; DefaultValue>]
    static val mutable private last: Plan

    member val Transform: Complex[] -> unit = Fourier.forward length
    member val Line: Complex[] = Array.zeroCreate length
    member val Taper: float[] = Array.init length (fun n -> 0.5 - 0.5 * Double.CosPi(2.0 * float n / float length))

    member val Twiddles: Complex[] =
        Array.init length (fun n -> Complex.FromPolarCoordinates(1.0, -2.0 * Math.PI * float n / float length))

    static member Of(length: int) : Plan =
        if isNull Plan.last || Plan.last.Line.Length <> length then
            Plan.last <- Plan length

        Plan.last

/// The cell in which two sweeps far apart, and two near each other, differ most.
let private strongestMover (plan: Plan) (samples: int) (sweeps: ReadOnlySpan<Complex>) : int =
    let line, last = plan.Line, sweeps.Length - samples

    for n in 0 .. line.Length - 1 do
        line[n] <- plan.Taper[n] * (2.0 * sweeps[n] - sweeps[samples + n] - sweeps[last + n])

    plan.Transform line
    let mutable best = nearestMirror / 2

    for cell in nearestMirror / 2 .. line.Length - nearestMirror / 2 do
        if
            2 * abs (cell - line.Length / 2) >= nearestMirror
            && power line[cell] > power line[best]
        then
            best <- cell

    best

/// One cell of the range FFT, and its mirror, in each sweep.
let private cellAndMirror
    (plan: Plan)
    (samples: int)
    (sweeps: ReadOnlySpan<Complex>)
    (cell: int)
    : Complex[] * Complex[] =
    let line, count = plan.Line, sweeps.Length / samples
    let own, mirror = Array.zeroCreate<Complex> count, Array.zeroCreate<Complex> count

    for n in 0 .. line.Length - 1 do
        line[n] <- plan.Taper[n] * plan.Twiddles[(n * cell) &&& (line.Length - 1)]

    for index in 0 .. count - 1 do
        let sweep = sweeps.Slice(index * samples, line.Length)
        let mutable cosines = Complex.Zero
        let mutable sines = Complex.Zero

        for n in 0 .. line.Length - 1 do
            cosines <- cosines + sweep[n] * line[n].Real
            sines <- sines + sweep[n] * line[n].Imaginary

        own[index] <- cosines + Complex.ImaginaryOne * sines
        mirror[index] <- cosines - Complex.ImaginaryOne * sines

    own, mirror

/// Unbalanced I and Q give s + ε s*, so a mover's mirror cell follows its conjugate from pulse to pulse. Without an image, their
/// squared coherence over K pulses, less the means, passes g with the chance (1 − g)^(K − 2). A still echo proves nothing, since
/// another may well stand in its mirror cell, and phase noise would move both.
let image (samples: int) (sweeps: ReadOnlySpan<Complex>) : string list =
    let count = sweeps.Length / samples

    if count < 4 || samples < 4 * nearestMirror then
        []
    else
        let plan = Plan.Of(min longestTransform (1 <<< BitOperations.Log2(uint samples)))
        let cell = strongestMover plan samples sweeps
        let own, mirror = cellAndMirror plan samples sweeps cell

        let moving (values: Complex[]) =
            let mean = Array.reduce (+) values / float count
            values |> Array.map (fun value -> value - mean)

        let echo, twin = moving own, moving mirror
        let energy = Array.sumBy power echo
        let shared = power (Array.map2 (*) echo twin |> Array.reduce (+)) / energy
        let residue = 1.0 - shared / Array.sumBy power twin
        let place = (cell * samples + plan.Line.Length / 2) / plan.Line.Length

        [
            if
                residue < falseAlarmRate ** (1.0 / float (count - 2))
                && shared > faintestImage * energy
                && 2.0 * energy > Array.sumBy power own
            then
                FormattableString.Invariant
                    $"I and Q are out of balance: the mover near cell {place} has an image near cell {samples - place}, {abs (10.0 * log10 (energy / shared)):f0} dB weaker and at the opposite speed. Take no such image for a target. If it is within 10 dB, check the order of I and Q in the file."
        ]

/// Replaces the samples by the errors of predicting each from those before it, by Burg's lattice.
let private predictionErrors (forward: Span<Complex>) (backward: Span<Complex>) : unit =
    forward.CopyTo backward

    for stage in 1..order do
        let ahead, behind = stage, forward.Length - stage
        let mutable cross = Complex.Zero
        let mutable energy = 0.0

        for n in 0 .. behind - 1 do
            cross <- cross + forward[ahead + n] * Complex.Conjugate backward[n]
            energy <- energy + power forward[ahead + n] + power backward[n]

        let reflection =
            if energy > 0.0 then
                cross * (-2.0 / energy)
            else
                Complex.Zero

        for n in 0 .. behind - 1 do
            let error = forward[ahead + n]
            forward[ahead + n] <- error + reflection * backward[n]
            backward[n] <- backward[n] + Complex.Conjugate reflection * error

/// The sample at which the sum of every other sweep breaks off from its own course, or -1.
let private jump (isReal: bool) (samples: int) (sweeps: ReadOnlySpan<Complex>) (first: int) : int =
    use frame = Frame.Open()
    let sum = (Scratch.create<Complex> frame samples).Span

    for index in first..2 .. sweeps.Length / samples - 1 do
        let sweep = sweeps.Slice(index * samples, samples)

        for n in 0 .. samples - 1 do
            sum[n] <- sum[n] + sweep[n]

    // Zeros that pad the sweep are no part of it.
    let length = max (4 * order) (MemoryExtensions.TrimEnd(sum, Complex.Zero).Length)
    predictionErrors (sum.Slice(0, length)) (Scratch.create<Complex> frame length).Span

    // A receiver settles in the first samples, and the errors of those that are predicted from them say nothing.
    let start = 2 * order
    let mutable worst = start

    for n in start .. length - 1 do
        if power sum[n] > power sum[worst] then
            worst <- n

    let usual = power sum[worst] / (if isReal then 3.0 * jumpRatio else jumpRatio)
    let mutable below = 0

    for n in start .. length - 1 do
        below <- below + (if power sum[n] < usual then 1 else 0)

    if 2 * below <= length - start then
        -1
    else
        // The errors stay large until the jump has left the predictor.
        let mutable onset = max start (worst - order)

        while 8.0 * power sum[onset] < power sum[worst] do
            onset <- onset + 1

        onset

/// Still echoes are tones that run through a whole sweep. If they break off at one sample in even and odd sweeps alike, a new sweep starts there.
let lateStart (isReal: bool) (samples: int) (sweeps: ReadOnlySpan<Complex>) : string list =
    let at =
        if samples >= 8 * order && sweeps.Length > samples then
            jump isReal samples sweeps 0
        else
            -1

    if at >= 0 && abs (jump isReal samples sweeps 1 - at) <= order / 2 then
        [
            FormattableString.Invariant
                $"Every sweep breaks off near sample {at}, as if the frame started about {samples - at} samples late. That smears the echoes in range. Check the length of the file's header and of a sweep, and whether the capture lost its first samples."
        ]
    else
        []
