/// From a receiver's samples to range profiles. Raw echoes are held in a `Profile` too, with a sample of fast time in each cell.
module RadarClutter.Core.Echoes

open System
open System.Numerics
open System.Threading

/// An error that places the first sample which is NaN, infinite, or corrupt: over 140 dB above all but a few cells.
let check (profile: Profile) : Result<unit, ClutterError> = InvalidSamples.check profile

/// Sets to zero, which every method takes for blanked, each cell that holds a sample which `check` refuses. A channel with
/// no valid sample at all is set to zero instead.
let blankInvalid (profile: Profile) : Profile =
    match check profile with
    | Ok() -> profile
    | Error _ -> InvalidSamples.blank profile

/// The cells that compression makes of these samples.
let internal cellsOf (compression: Compression) (samples: CellRange) : Result<CellRange, ClutterError> =
    match compression with
    | Compression.RangeFft _ -> Ok { Start = 0; End = samples.Length }
    | Compression.RealRangeFft _ ->
        Ok
            {
                Start = 0
                End = samples.Length / 2 + 1
            }
    | Compression.MatchedFilter replica ->
        if
            isNull (box replica)
            || not (Array.forall Complex.IsFinite replica)
            || Array.forall (fun (sample: Complex) -> sample.Equals Complex.Zero) replica
        then
            ClutterError.failPlain
                ErrorKind.InvalidOption
                "The replica is empty, all zero, or holds NaN or infinity. Give the samples of the transmitted pulse."
        elif replica.Length > samples.Length then
            ClutterError.fail
                ErrorKind.DoesNotFit
                $"The replica has {replica.Length} samples, and each echo only {samples.Length}. Check which axis is range, or cut the replica to the pulse itself."
        else
            Ok
                { samples with
                    End = samples.End - replica.Length + 1
                }

let private filterChannels (compression: Compression) (echoes: Profile) (cells: CellRange) : Complex[] =
    let channels, length = echoes.Channels, echoes.Cells.Length

    let filter =
        match compression with
        | Compression.RangeFft taper
        | Compression.RealRangeFft taper -> ChannelFilter.rangeFft taper length
        | Compression.MatchedFilter replica -> ChannelFilter.matched replica length

    let source = echoes.Snapshots echoes.Cells
    let line = Array.zeroCreate<Complex> length
    let compressed = GC.AllocateUninitializedArray<Complex>(channels * cells.Length)

    for channel in 0 .. channels - 1 do
        Cancellation.Check()

        for index in 0 .. length - 1 do
            line[index] <- source[index * channels + channel]

        filter line

        for cell in 0 .. cells.Length - 1 do
            compressed[cell * channels + channel] <- line[cell]

    compressed

/// Compresses each channel in range. The samples must pass `check`, since a bad one would spread over many cells.
let compress (compression: Compression) (echoes: Profile) : Result<Profile, ClutterError> =
    match cellsOf compression echoes.Cells, check echoes with
    | Error error, _
    | _, Error error -> Error error
    | Ok cells, Ok() -> Profile.adopt echoes.Channels cells.Start (filterChannels compression echoes cells)

/// Like `compress`, but raises `OperationCanceledException` soon after the token is cancelled.
let compressUntil
    (cancellation: CancellationToken)
    (compression: Compression)
    (echoes: Profile)
    : Result<Profile, ClutterError> =
    Cancellable.run cancellation (fun () -> compress compression echoes)

/// Cuts a long run of pulses, which are the channels, into looks of `pulses` each. A remainder is dropped.
let dwells (pulses: int) (run: Profile) : Result<Profile[], ClutterError> =
    let dwell (index: int) =
        let samples = GC.AllocateUninitializedArray<Complex>(pulses * run.Cells.Length)

        for cell in 0 .. run.Cells.Length - 1 do
            run
                .Snapshot(run.Cells.Start + cell)
                .Slice(index * pulses, pulses)
                .CopyTo(Span(samples, cell * pulses, pulses))

        Profile(samples, pulses, run.Cells.Start)

    if pulses < 1 || pulses > run.Channels then
        ClutterError.fail
            ErrorKind.InvalidOption
            $"A dwell of {pulses} pulses cannot be cut from a run of {run.Channels}. Choose from 1 to {run.Channels}."
    else
        Ok(Array.init (run.Channels / pulses) dwell)
