namespace RadarClutter.Core

open System
open System.Collections.Concurrent
open System.Numerics

/// The pixels of some rows that stand out.
[<NoEquality; NoComparison>]
type internal PixelFindings =
    {
        /// Over the threshold.
        Detected: ResizeArray<Return>
        /// Those that the CFAR finds with 10 dB to spare and Auto does not. Their SINR is over the CFAR's ring.
        Spared: ResizeArray<Return>
        Tested: int
    }

/// Tests the pixels of an image. A block whose peak is under the threshold is passed over, so few rows are read again.
[<Sealed>]
type internal PixelTests(options: ImageOptions, image: Image, survey: ImageSurvey) =
    let blocks: Blocks = survey.Blocks
    let isAuto: bool = options.Statistic.IsAuto
    let factors = ConcurrentDictionary<float32, float>()

    /// What a return must have over the CFAR's threshold to be reported though Auto calls it clutter.
    let spare: float = if isAuto then 10.0 else 1.0

    let screens: float32[] =
        let screen = ImageClutter.screen options.FalseAlarmRate survey.Shape

        survey.Clutter.Patches
        |> Array.map (fun patch ->
            if isAuto then
                float32 (patch.Power * screen patch.Variance)
            else
                Single.PositiveInfinity)

    let threshold: float = CellAveraging.factor options.FalseAlarmRate survey.Shape 1e6

    /// The power from which the CFAR's finding counts, given the sums of a ring.
    let ringLimit (ring: Vector4) : float =
        let factor (pixels: float32) =
            CellAveraging.factor options.FalseAlarmRate survey.Shape (max 1.0 (float pixels / survey.Response.Pixels))

        if ring.X > 0.0f then
            spare * factors.GetOrAdd(ring.X, factor) * float (ring.Z / ring.X)
        else
            infinity

    let testBlock (found: PixelFindings) (row: int) (powers: float32[]) (column: int, limit: float, ring: float) : unit =
        let patch = survey.Clutter.PatchOf[blocks.Holding(row, column * blocks.Side)]
        let model = survey.Clutter.Patches[patch]

        for cell in column * blocks.Side .. min image.Cells ((column + 1) * blocks.Side) - 1 do
            let power = float powers[cell]

            let inline over (level: float) =
                {
                    Look = row
                    Cell = cell
                    Power = power
                    Sinr = power / level
                }

            if
                powers[cell] > screens[patch]
                && model.Statistic(survey.Shape, power) > -log options.FalseAlarmRate
            then
                found.Detected.Add(over model.Power)
            elif power > limit then
                (if isAuto then found.Spared else found.Detected).Add(over ring)

    /// The pixels that can be tested in a row of blocks, and the blocks that may hold a return: each with its column, the
    /// CFAR's limit and the mean power of its ring.
    let candidates (row: int) : int * (int * float * float)[] =
        let rings, found = GuardRing.sums options.ObjectRows options.ObjectCells blocks row, ResizeArray()
        let least = float32 (0.99 * spare * threshold)
        let mutable tested = 0

        for column in 0 .. blocks.Columns - 1 do
            let block, ring = row * blocks.Columns + column, rings[column]
            let patch, peak = survey.Clutter.PatchOf[block], blocks.Peaks[block]

            if patch >= 0 && (isAuto || ring.X > 0.0f) then
                tested <- tested + int blocks.Sums[block].X

                if peak > screens[patch] || peak * ring.X > least * ring.Z then
                    found.Add((column, ringLimit ring, float (ring.Z / ring.X)))

        tested, found.ToArray()

    /// The SINR from which a pixel is detected in plain speckle.
    member _.Threshold: float = threshold

    /// Tests a strip.
    member _.Run(first: int, count: int) : PixelFindings =
        let tested, lines =
            Array.init ((count - 1) / blocks.Side + 1) (fun line -> candidates (first / blocks.Side + line))
            |> Array.unzip

        let found =
            {
                Detected = ResizeArray()
                Spared = ResizeArray()
                Tested = Array.sum tested
            }

        match Array.tryFindIndex (Array.isEmpty >> not) lines with
        | None -> ()
        | Some top ->
            let start = top * blocks.Side
            let finish = min count ((Array.findIndexBack (Array.isEmpty >> not) lines + 1) * blocks.Side)
            let powers = Array.zeroCreate image.Cells

            Image.withRows image (first + start) (finish - start) (fun samples ->
                for row in start .. finish - 1 do
                    if lines[row / blocks.Side].Length > 0 then
                        survey.Powers.Invoke(first + row, samples, (row - start) * image.Cells * image.Channels, powers)
                        Array.iter (testBlock found (first + row) powers) lines[row / blocks.Side])

        found
