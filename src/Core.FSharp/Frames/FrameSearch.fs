namespace RadarClutter.Core

#nowarn "9"

open System
open System.Numerics

/// What a frame detector was asked for, checked.
[<NoEquality; NoComparison>]
type internal FrameSettings =
    {
        Options: DetectorOptions
        /// The cells after range compression.
        Cells: CellRange
        /// Those whose targets are listed.
        Gate: CellRange
        Moving: bool
        /// In cycles a pulse.
        LeastFrequency: float
        Radar: Radar
        Array: AntennaArray option
        /// The range taper, if there is a range FFT.
        Taper: Taper option
        /// Whether the last cell lies beside the first, as after an FFT of complex samples.
        Wraps: bool
        /// The response that the taper gives.
        Response: RangeResponse option
    }

/// From a frame's cube to its map and its targets, by the same tests as a dwell's.
module internal FrameSearch =
    /// The Doppler bins that a frame is mapped from. A map's time grows with them, and clutter seldom fills more.
    let private mappedBins: int = 8

    /// The correlation of cells after an FFT of samples with these weights, as far as it matters.
    let responseOf (weights: float[]) : RangeResponse =
        let atLag (lag: int) =
            let mutable sum = Complex.Zero

            for n in 0 .. weights.Length - 1 do
                sum <-
                    sum
                    + Complex.FromPolarCoordinates(
                        weights[n] * weights[n],
                        Math.Tau * float (lag * n) / float weights.Length
                    )

            sum.Magnitude

        [| 1 .. min 3 (weights.Length / 4) |]
        |> Array.map (fun lag -> atLag lag / atLag 0)
        |> Array.takeWhile (fun correlation -> correlation > 0.05)
        |> RangeResponse

    /// Takes each cell's mean over the pulses out.
    let dropStill (cube: Cube) : unit =
        for cell in 0 .. cube.Cells - 1 do
            for antenna in 0 .. cube.Antennas - 1 do
                put (cube.Real(cell, antenna)) 0 0.0f
                put (cube.Real(cell, antenna)) (Cube.Padded cube.Bins) 0.0f

    /// The first antenna that holds data, in the bins whose mean level in dB is highest, times a factor.
    let profile (settings: FrameSettings) (cube: Cube) (factor: float) (cells: CellRange) : Profile =
        use frame = Frame.Open()

        let levels, row =
            Table.Create(frame, 1, cube.Bins), (Rows.create frame 1 (RowProducts.padded cube.Bins))[0]

        let mutable antenna, energy, sums = -1, 0.0, levels.Blocks 0

        while energy = 0.0 && antenna < cube.Antennas - 1 do
            antenna <- antenna + 1
            sums.Span.Clear()

            for cell in 0 .. cube.Cells - 1 do
                cube.Widen(cell, antenna, row)
                energy <- energy + Row.energy row

                for k in 0 .. sums.Length - 1 do
                    let a, b = get row.Real k, get row.Imaginary k
                    // A double's leading bits are nearly its logarithm.
                    sums[k] <-
                        sums[k]
                        + Vector.ConvertToDouble(Vector.ShiftRightLogical(Vector.AsVectorInt64(a * a + b * b), 48))

        let bins =
            [| (if settings.Moving then 1 else 0) .. cube.Bins - 1 |]
            |> Array.sortBy (fun bin -> -levels[0][bin])
            |> Array.truncate mappedBins
            |> Array.sort

        let samples, first, source =
            Array.zeroCreate<Complex>(bins.Length * cells.Length), cells.Start - settings.Cells.Start, antenna

        for cell in 0 .. cells.Length - 1 do
            for channel in 0 .. bins.Length - 1 do
                samples[cell * bins.Length + channel] <- cube.Sample(first + cell, source, bins[channel]) * factor

        Profile(samples, bins.Length, cells.Start)

    /// The longest object, in cells, that may have a spectrum about zero Doppler: a person who moves on the spot.
    let private longestSwaying: int = 14

    /// Whether the mean Doppler of what moves in some cells is small beside its spread, as that of foliage is.
    let private sways (settings: FrameSettings) (cube: Cube) (cells: CellRange) : bool =
        let mutable sum, total = Complex.Zero, 0.0

        for bin in 1 .. cube.Bins - 1 do
            let mutable power = 0.0

            for cell in cells.Start .. cells.End - 1 do
                power <- power + Row.squared (cube.Sample(cell - settings.Cells.Start, 0, bin))

            // Squaring leaves the noise out.
            sum <-
                sum
                + Complex.FromPolarCoordinates(power * power, Math.Tau * float bin / float cube.Bins)

            total <- total + power * power

        sum.Phase * sum.Phase < 0.5 * -2.0 * log (sum.Magnitude / total)

    /// A frame's map. A long object goes somewhere or else it is a patch of clutter, which must be a region.
    let private mapOf
        (settings: FrameSettings)
        (mapper: Mapper)
        (cube: Cube)
        (profile: Profile)
        : Result<ClutterMap, ClutterError> =
        Mapper.map mapper profile
        |> Result.bind (fun map ->
            if
                map.Objects
                |> Seq.exists (fun found -> found.Cells.Length > longestSwaying && sways settings cube found.Cells)
            then
                Mapper.withLargestObject longestSwaying mapper
                |> Result.bind (fun shorter -> Mapper.map shorter profile)
            else
                Ok map)

    /// The cell of a peak, between the cells, from the powers in its bin.
    let private refined (settings: FrameSettings) (cube: Cube) (peak: Peak) : float =
        let index, bin =
            peak.Cell - settings.Cells.Start,
            (if settings.Moving && peak.Bin = 0 then
                 peak.Aim.Bin
             else
                 peak.Bin)

        let powerAt (cell: int) =
            let mutable sum = 1e-100

            for antenna in 0 .. cube.Antennas - 1 do
                sum <- sum + Row.squared (cube.Sample(cell, antenna, bin))

            sum

        if index = 0 || index = cube.Cells - 1 then
            float peak.Cell
        else
            let before, own, after = powerAt (index - 1), powerAt index, powerAt (index + 1)

            let shift =
                if settings.Taper = Some Taper.Rectangular then
                    // Without a taper, amplitudes fall as 1 / distance.
                    let ratio = sqrt (max before after / own)
                    (if after > before then ratio else -ratio) / (1.0 + ratio)
                else
                    0.5 * log (after / before) / max 1e-9 (log (own / before * own / after))

            float peak.Cell + Math.Clamp(shift, -0.5, 0.5)

    let private uncalibrated: string =
        "The strong returns are not plane waves across the antennas, so the array is uncalibrated or its positions are wrong. The antennas' powers were summed, and no angles are given. Correct each antenna's phase, or leave the antennas out of the radar description."

    /// The targets of a cube, whose samples were multiplied by the factor.
    let detect
        (settings: FrameSettings)
        (mapper: Mapper)
        (cube: Cube)
        (factor: float)
        (warnings: string list)
        : Result<DetectionResult, ClutterError> =
        let options, cells, gate = settings.Options, settings.Cells, settings.Gate
        let reduced = lazy profile settings cube (1.0 / factor) cells
        let isEmpty = lazy (Scale.ofCells reduced.Value cells).IsError

        // A frame in which nothing moves and there is no noise has nothing to map.
        (if options.Statistic.IsAuto && not isEmpty.Value then
             mapOf settings mapper cube reduced.Value |> Result.map Some
         else
             Ok None)
        |> Result.map (fun map ->
            use frame = Frame.Open()

            let data =
                FrameSpectra(frame, cube, cells.Start, settings.Moving, settings.Array, -log options.FalseAlarmRate)

            let live = Scratch.create<bool> frame cells.Length

            let response =
                match settings.Response, map |> Option.bind _.Response with
                | Some known, _
                | None, Some known -> known
                | None, None ->
                    Scale.ofCells reduced.Value cells
                    |> Result.map (RangeResponse.measure reduced.Value)
                    |> Result.defaultValue RangeResponse.none

            for cell in 0 .. cells.Length - 1 do
                for antenna in 0 .. cube.Antennas - 1 do
                    for bin in 0 .. (if live[cell] then -1 else cube.Bins - 1) do
                        live[cell] <- live[cell] || not (cube.Sample(cell, antenna, bin).Equals Complex.Zero)

            let plan =
                {
                    Data = data
                    Cells = cells
                    Rate = options.FalseAlarmRate
                    PerSide = options.TrainingPerSide
                    Map = map
                    Response = response
                    Guard = max options.GuardPerSide response.Guard
                    Live = live
                    Testable = data.Testable frame
                    Neighbours = [||]
                    Lend = fun _ _ _ -> [||]
                    Tally = Tally(cells, cube.Bins, false)
                }

            if options.Statistic.IsAuto then
                AutoDetector.run plan
            else
                Cfar.run plan

            let isUncalibrated =
                data.Array |> Option.exists (fun beams -> beams.Unexplained > beams.Explained)

            // The converter's offset is at zero range, and drifts from pulse to pulse.
            let isOffset (cell: int) =
                settings.Moving
                && settings.Taper.IsSome
                && (cell < max 1 response.Guard
                    || (settings.Wraps && cells.End - cell < response.Guard))

            let isGated (cell: int) = cell < gate.Start || cell >= gate.End

            for peaks in [ plan.Tally.Peaks; plan.Tally.PutDown ] do
                peaks.RemoveAll(fun peak -> abs peak.Frequency.Value < settings.LeastFrequency || isOffset peak.Cell)
                |> ignore

                for index in 0 .. (if isUncalibrated then peaks.Count - 1 else -1) do
                    peaks[index] <-
                        { peaks[index] with
                            AngleDegrees = None
                            ElevationDegrees = None
                        }

            plan.Tally.Detections.RemoveAll(fun test -> isGated test.Cell) |> ignore
            plan.Tally.Untested.RemoveAll(fun test -> isGated test.Cell) |> ignore
            let found = LookResult.ofPlan plan gate options.Statistic

            let inUnits (targets: seq<Target>) =
                [|
                    for target in targets do
                        target.With
                            { target.Facts with
                                RangeMetres = settings.Radar.RangeMetres(refined settings cube target.Peaks[0])
                                RangeRate = settings.Radar.RangeRate(target.Frequency.Value, settings.Taper.IsSome)
                            }
                |]

            found.With(
                inUnits found.Targets,
                inUnits found.Explained,
                [|
                    yield! warnings
                    yield! found.Warnings
                    if isUncalibrated then
                        uncalibrated
                |]
            ))
