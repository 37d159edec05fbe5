/// Warnings about a raw FMCW frame of pulses x antennas x samples, the sample fastest. They are cheap enough to ask of every frame.
module internal RadarClutter.Core.SampleFaults

open System
open System.Numerics
open System.Runtime.InteropServices

/// The sweeps of the first antenna that `SweepFaults` sees. More would show fainter faults, and cost in proportion.
let private mostSweeps: int = 16

/// The pulses lie at uneven steps, so that no speed looks still in all of them.
let private pulseOf (pulses: int) (index: int) : int =
    index
    + int (
        int64 (max 0 (pulses - mostSweeps)) * int64 (index * index)
        / int64 ((mostSweeps - 1) * (mostSweeps - 1))
    )

/// Clipping and gaps bend the sweeps too, so this is asked only of a frame without them.
let private ofSweeps (isReal: bool) (samples: int) (sweeps: ReadOnlySpan<Complex>) : string list =
    (if isReal then [] else SweepFaults.image samples sweeps)
    @ SweepFaults.lateStart isReal samples sweeps

/// The frame holds I and Q in turn, unless it is real.
let ofInt16 (pulses: int) (antennas: int) (samples: int) (isReal: bool) (frame: ReadOnlySpan<int16>) : string list =
    let parts = if isReal then 1 else 2

    match ConverterFaults.ofInt16 pulses parts frame with
    | [] ->
        use memory = Frame.Open()
        let sweeps = (Scratch.create<Complex> memory (min pulses mostSweeps * samples)).Span

        for index in 0 .. min pulses mostSweeps - 1 do
            let stored =
                frame.Slice(pulseOf pulses index * antennas * samples * parts, samples * parts)

            let sweep = sweeps.Slice(index * samples, samples)

            if isReal then
                for n in 0 .. samples - 1 do
                    sweep[n] <- Complex(float stored[n], 0.0)
            else
                (FromInt16() :> IWidening<int16>).Widen(stored, MemoryMarshal.Cast<Complex, float> sweep)

        ofSweeps isReal samples (Span.op_Implicit sweeps)
    | faults -> faults

/// Samples without a Q count as real, whatever `isReal` says.
let ofComplex (pulses: int) (antennas: int) (samples: int) (isReal: bool) (frame: ReadOnlySpan<Complex>) : string list =
    match ConverterFaults.ofDouble pulses 2 (MemoryMarshal.Cast<Complex, float> frame) with
    | [] ->
        use memory = Frame.Open()
        let sweeps = (Scratch.create<Complex> memory (min pulses mostSweeps * samples)).Span

        for index in 0 .. min pulses mostSweeps - 1 do
            frame.Slice(pulseOf pulses index * antennas * samples, samples).CopyTo(sweeps.Slice(index * samples))

        let mutable first = 0

        while not isReal && first < sweeps.Length && sweeps[first].Imaginary = 0.0 do
            first <- first + 1

        ofSweeps (isReal || first = sweeps.Length) samples (Span.op_Implicit sweeps)
    | faults -> faults

/// The same for sweeps that are the channels of a profile, `antennas` of them to a pulse.
let ofProfile (antennas: int) (sweeps: Profile) : string list =
    let channels, samples = sweeps.Channels, sweeps.Cells.Length
    let source = sweeps.Snapshots sweeps.Cells
    let frame = Buffers.ArrayPool<Complex>.Shared.Rent source.Length

    for channel in 0 .. channels - 1 do
        for n in 0 .. samples - 1 do
            frame[channel * samples + n] <- source[n * channels + channel]

    let faults =
        ofComplex (channels / antennas) antennas samples false (ReadOnlySpan(frame, 0, source.Length))

    Buffers.ArrayPool<Complex>.Shared.Return frame
    faults
