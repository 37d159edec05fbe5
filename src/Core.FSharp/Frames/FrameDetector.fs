namespace RadarClutter.Core

open System
open System.Numerics
open System.Runtime.InteropServices
open System.Threading

/// Finds targets at every Doppler in frames of one size, as an FMCW sensor gives them. A frame's samples lie by pulse, then
/// antenna, then sample. It is immutable, may be shared between threads, and reuses each thread's working memory.
[<Sealed>]
type FrameDetector
    private
    (pulses: int, antennas: int, samples: int, compression: Compression option, settings: FrameSettings, mapper: Mapper)
    =
    let isReal = compression |> Option.exists _.IsRealRangeFft

    let maker =
        match settings.Taper with
        | Some taper ->
            CubeMaker(
                pulses,
                antennas,
                samples,
                Some(Array.init samples (ChannelFilter.weight taper samples)),
                settings.Cells.Length
            )
        | None -> CubeMaker(pulses, antennas, settings.Cells.Length, None, settings.Cells.Length)

    let checkLength (given: int) (perSample: int) : Result<unit, ClutterError> =
        if given = perSample * pulses * antennas * samples then
            Ok()
        else
            let parts = if perSample = 2 then ", with I and Q in turn" else ""

            ClutterError.fail
                ErrorKind.InvalidShape
                $"The frame has {given} values, and {pulses} pulses x {antennas} antennas x {samples} samples need {perSample * pulses * antennas * samples}{parts}. Give one whole frame."

    let allZero () : Result<'T, ClutterError> =
        ClutterError.failPlain
            ErrorKind.TooFewCells
            "Every sample of the frame is zero. Check that the radar is running, or skip this frame."

    let finish (cube: Cube) : Cube =
        if settings.Moving then
            FrameSearch.dropStill cube

        cube

    /// Checks the sizes and the options.
    /// `compression` turns samples into cells; without it they are cells already, numbered from `firstCell`.
    /// `radar` gives the targets their units, and their angles if it knows where the antennas are.
    /// `options` are `Detector.auto` unless given, and their test must be Auto or CFAR.
    /// `moving` takes out what is still, and `leastSpeed`, in metres a second, also leaves slower returns unlisted.
    /// `gate` holds the only cells whose targets are listed; the others are still trained on.
    static member Create
        (
            pulses: int,
            antennas: int,
            samples: int,
            ?compression: Compression,
            ?radar: Radar,
            ?options: DetectorOptions,
            ?moving: bool,
            ?leastSpeed: float,
            ?gate: CellRange,
            ?firstCell: int
        ) : Result<FrameDetector, ClutterError> =
        let radar, options, first =
            defaultArg radar Radar.Unknown, defaultArg options Detector.auto, defaultArg firstCell 0

        let isMoving, fastest =
            defaultArg moving false || leastSpeed.IsSome, radar.RangeRate(0.5, true) |> Option.map abs

        let refuse (message: FormattableString) =
            ClutterError.fail ErrorKind.InvalidOption message

        let taper =
            match compression with
            | Some(Compression.RangeFft taper)
            | Some(Compression.RealRangeFft taper) -> Some taper
            | _ -> None

        Options.all
            [
                Options.within "The number of pulses" (if isMoving then 2.0 else 1.0) 1024.0 (float pulses)
                Options.within "The number of antennas" 1.0 256.0 (float antennas)
                Options.within "The number of samples a pulse" (if taper.IsSome then 4.0 else 1.0) 1e9 (float samples)
                Options.within
                    "The number of samples a frame"
                    1.0
                    (2.0 ** 26.0)
                    (float pulses * float antennas * float samples)
                Options.within "The first cell" 0.0 5e8 (float first)
                if options.Statistic.Inverts then
                    refuse
                        $"{options.Statistic.Name} needs a steering vector over all channels. Search a frame with Auto or CFAR."
                else
                    SteeringBank.ofDopplerBins 1 1
                    |> Result.bind (Detector.ofBank options)
                    |> Result.map ignore
                if radar.Antennas.Count > 0 && radar.Antennas.Count <> antennas then
                    refuse
                        $"The radar description has {radar.Antennas.Count} antennas, and the frame has {antennas}. Describe each antenna, or none."
                match leastSpeed, fastest with
                | Some speed, Some most ->
                    Options.within "The least speed in metres a second" 0.0 (floor (1000.0 * most) / 1000.0) speed
                | Some speed, None ->
                    refuse
                        $"A least speed of {speed} m/s needs the radar's carrier and pulse interval. Give them in the radar description."
                | None, _ -> Ok()
            ]
        |> Result.bind (fun () ->
            let stored = { Start = first; End = first + samples }

            compression
            |> Option.fold (fun _ kind -> Echoes.cellsOf kind stored) (Ok stored))
        |> Result.bind (fun cells ->
            let asked = defaultArg gate cells

            let gated =
                {
                    Start = max asked.Start cells.Start
                    End = min asked.End cells.End
                }

            if gated.Length < 1 then
                refuse
                    $"The gate is cells {asked.Start}:{asked.End}, and the frame has cells {cells.Start}:{cells.End}. Choose a gate that holds some of them."
            else
                let settings =
                    {
                        Options = options
                        Cells = cells
                        Gate = gated
                        Moving = isMoving
                        LeastFrequency =
                            Option.map2 (fun speed most -> 0.5 * speed / most) leastSpeed fastest
                            |> Option.defaultValue 0.0
                        Radar = radar
                        Array = AntennaArray.TryCreate(Seq.toArray radar.Antennas)
                        Taper = taper
                        Wraps = compression |> Option.exists _.IsRangeFft
                        Response =
                            taper
                            |> Option.map (fun kind ->
                                FrameSearch.responseOf (Array.init samples (ChannelFilter.weight kind samples)))
                    }

                Mapper.create Options.defaults None
                |> Result.map (fun mapper -> FrameDetector(pulses, antennas, samples, compression, settings, mapper)))

    /// The cells whose targets are listed.
    member _.Cells: CellRange = settings.Gate

    /// The cube of complex samples, and the factor that they were multiplied by.
    member private _.Transform
        (frame: Frame, data: ReadOnlySpan<Complex>)
        : Result<struct (Cube * float), ClutterError> =
        let parts = MemoryMarshal.Cast<Complex, float> data
        let mutable peak = 0.0

        for part in parts do
            peak <- Math.Max(peak, abs part)

        match checkLength data.Length 1 with
        | Error error -> Error error
        | Ok() when not (Double.IsFinite peak) ->
            let mutable index = 0

            while Complex.IsFinite data[index] do
                index <- index + 1

            ClutterError.fail
                ErrorKind.NotFinite
                $"Sample {index % samples} of pulse {index / samples / antennas}, antenna {index / samples % antennas} is NaN or infinite. Set such samples to zero, or skip this frame."
        | Ok() when peak = 0.0 -> allZero ()
        | Ok() ->
            // Powers are taken in single precision, which this centres.
            let factor = (Scale.nearPeak peak).Factor * 1024.0

            match compression with
            | Some(Compression.MatchedFilter replica) ->
                let size = replica |> Array.sumBy _.Magnitude

                let filter, line, cells =
                    ChannelFilter.matched replica samples, Array.zeroCreate<Complex> samples, settings.Cells.Length

                let compressed = Scratch.create<Complex> frame (pulses * antennas * cells)

                for row in 0 .. pulses * antennas - 1 do
                    data.Slice(row * samples, samples).CopyTo(Span line)
                    filter line
                    ReadOnlySpan(line, 0, cells).CopyTo(compressed.Span.Slice(row * cells))

                Ok(
                    struct (finish (
                                maker.Transform(frame, ComplexSweeps(factor / size), Span.op_Implicit compressed.Span)
                            ),
                            factor / size)
                )
            | _ -> Ok(struct (finish (maker.Transform(frame, ComplexSweeps factor, data)), factor))

    /// The targets of a frame of complex samples. Real samples have no imaginary part. It raises
    /// `OperationCanceledException` soon after the token is cancelled.
    member this.Detect
        (frame: ReadOnlySpan<Complex>, cancellation: CancellationToken)
        : Result<DetectionResult, ClutterError> =
        use _ = new CancellationScope(cancellation)
        use memory = Frame.Open()

        match this.Transform(memory, frame) with
        | Error error -> Error error
        | Ok(struct (cube, factor)) ->
            let warnings =
                if settings.Taper.IsSome then
                    SampleFaults.ofComplex pulses antennas samples isReal frame
                else
                    []

            FrameSearch.detect settings mapper cube factor warnings

    /// The same for a converter's words: I and Q in turn, or one word a sample under `Compression.RealRangeFft`.
    member this.Detect
        (frame: ReadOnlySpan<int16>, cancellation: CancellationToken)
        : Result<DetectionResult, ClutterError> =
        use _ = new CancellationScope(cancellation)
        use memory = Frame.Open()

        match checkLength frame.Length (if isReal then 1 else 2) with
        | Error error -> Error error
        | Ok() when not (frame.ContainsAnyExcept 0s) -> allZero ()
        | Ok() when compression |> Option.exists _.IsMatchedFilter ->
            let widened = Scratch.create<Complex> memory (frame.Length / 2)
            (FromInt16() :> IWidening<int16>).Widen(frame, MemoryMarshal.Cast<Complex, float> widened.Span)
            this.Detect((Span.op_Implicit widened.Span: ReadOnlySpan<Complex>), cancellation)
        | Ok() ->
            let warnings =
                if settings.Taper.IsSome then
                    SampleFaults.ofInt16 pulses antennas samples isReal frame
                else
                    []

            FrameSearch.detect
                settings
                mapper
                (finish (maker.Transform(memory, Int16Sweeps isReal, frame)))
                1.0
                warnings

    /// The profile that a frame's clutter is mapped from, for a mapper of your own: one antenna, in the eight Doppler bins
    /// that hold the most.
    member this.ClutterProfile(frame: ReadOnlySpan<Complex>) : Result<Profile, ClutterError> =
        use memory = Frame.Open()

        this.Transform(memory, frame)
        |> Result.map (fun (struct (cube, factor)) -> FrameSearch.profile settings cube (1.0 / factor) settings.Gate)

    /// The usual range-Doppler map, in dB: for each bin, in the order of an FFT, and each of the `Cells`, the power under a
    /// Hann window, as a mean over the antennas. What is still has been taken out if only movers are sought.
    member this.PowersDb(frame: ReadOnlySpan<Complex>) : Result<float[,], ClutterError> =
        use memory = Frame.Open()

        this.Transform(memory, frame)
        |> Result.map (fun (struct (cube, factor)) ->
            let spectra =
                FrameSpectra(memory, cube, settings.Cells.Start, settings.Moving, None, 0.0)

            let powers = spectra.Tapered(memory, settings.Gate, spectra.Testable memory)

            Rectangular.init pulses settings.Gate.Length (fun bin cell ->
                10.0 * log10 (1e-30 + powers[bin][cell]) - 20.0 * log10 factor))

    /// Its test, rate and size.
    override _.ToString() : string =
        FormattableString.Invariant
            $"{settings.Options.Statistic.Name} at a false-alarm rate of {settings.Options.FalseAlarmRate:g}, for frames of {pulses} pulses x {antennas} antennas x {samples} samples"
