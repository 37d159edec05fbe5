namespace RadarClutter.Core

open System
open System.Collections.Concurrent
open System.Collections.Generic
open System.Numerics

/// The pixels of some rows that stand out.
[<NoEquality; NoComparison>]
type internal PixelFindings =
    {
        /// Over the threshold.
        Detected: ResizeArray<Return>
        /// Under it, but unusual and near a detection: the fainter parts of a target.
        Faint: ResizeArray<Return>
        /// Those that the CFAR finds with 10 dB to spare and Auto does not. Their SINR is over the CFAR's ring.
        Spared: ResizeArray<Return>
    }

/// Tests the pixels of an image. A block whose peak is under the threshold is passed over, so few rows are read again.
[<Sealed>]
type internal PixelTests(forEach: ForEach, options: ImageOptions, image: Image, survey: ImageSurvey) =
    /// A pixel that clutter gives less often than this may be part of a target, though it cannot begin one. It then adds a
    /// pixel of clutter to one point in a hundred.
    static let faintRate: float = 1e-3

    /// The widest gap between the parts of a target that is searched, in pixels.
    static let gap: int = 8

    /// The table of thresholds is good to within this factor.
    static let slack: float = 0.98

    let blocks: Blocks = survey.Blocks
    let patchOf: int[] = survey.Clutter.PatchOf
    let isAuto: bool = options.Statistic.IsAuto
    let rate: float = options.FalseAlarmRate

    /// What a return must have over the CFAR's threshold to be reported though Auto calls it clutter.
    let spare: float = if isAuto then 10.0 else 1.0

    let models: PatchClutter[] =
        TailFit.at rate survey.Shape blocks survey.Areas survey.Clutter

    let rings: Vector2[] =
        GuardRing.means forEach options.ObjectRows options.ObjectCells image blocks

    let factors = ConcurrentDictionary<float32, float>()

    /// The power over its mean at which a pixel of plain speckle has a rate.
    let plain (rate: float) : float =
        CellAveraging.factor rate survey.Shape 1e6

    let limitsAt (rate: float) : float[] =
        let threshold = ImageClutter.threshold rate survey.Shape

        models
        |> Array.map (fun patch ->
            if isAuto then
                patch.Power * threshold patch.Variance
            else
                infinity)

    let screens: float[] = limitsAt rate |> Array.map ((*) slack)
    let faintLimits: float[] = limitsAt faintRate
    let faintFactor: float = plain faintRate

    let faintLimit (block: int) : float =
        if rate >= faintRate then infinity
        elif isAuto then faintLimits[patchOf[block]]
        else faintFactor * float rings[block].X

    /// The power from which the CFAR's finding counts. A block without a ring has NaN, which no power exceeds.
    let ringLimit (block: int) : float =
        let factor (pixels: float32) =
            CellAveraging.factor rate survey.Shape (max 1.0 (float pixels / survey.Response.Pixels))

        spare * factors.GetOrAdd(rings[block].Y, factor) * float rings[block].X

    /// The blocks that may hold a detection, and those with faint pixels that lead to one.
    let marks: bool[] =
        let marks, waiting = Array.zeroCreate blocks.Count, Stack<int>()
        let least, reach = slack * spare * plain rate, max 1 (gap / blocks.Side)

        for block in 0 .. blocks.Count - 1 do
            let peak = float blocks.Peaks[block]

            if
                patchOf[block] >= 0
                && (peak > screens[patchOf[block]] || peak > least * float rings[block].X)
            then
                marks[block] <- true
                waiting.Push block

        while waiting.Count > 0 do
            Blocks.around blocks reach (waiting.Pop()) (fun near ->
                if
                    not marks[near]
                    && patchOf[near] >= 0
                    && float blocks.Peaks[near] > faintLimit near
                then
                    marks[near] <- true
                    waiting.Push near)

        marks

    let testBlock (found: PixelFindings) (row: int) (powers: float32[]) (start: int) : unit =
        let block = blocks.Holding(row, start)
        let model, screen = models[patchOf[block]], screens[patchOf[block]]
        let ring, limit, faint = float rings[block].X, ringLimit block, faintLimit block

        for cell in start .. min image.Cells (start + blocks.Side) - 1 do
            let power = float powers[cell]

            let inline over (level: float) =
                {
                    Look = row
                    Cell = cell
                    Power = power
                    Sinr = power / level
                }

            if power > screen && model.Statistic(survey.Shape, power) > -log rate then
                found.Detected.Add(over model.Power)
            elif power > limit then
                (if isAuto then found.Spared else found.Detected).Add(over ring)
            elif power > faint then
                found.Faint.Add(over (if isAuto then model.Power else ring))

    /// The SINR from which a pixel is detected in plain speckle.
    member _.Threshold: float = plain rate

    /// The pixels that hold data, less those about which the CFAR has no ring.
    member _.Tested: int =
        let mutable count = 0

        for block in 0 .. blocks.Count - 1 do
            if isAuto || rings[block].Y > 0.0f then
                count <- count + int blocks.Sums[block].X

        count

    /// Tests a strip.
    member _.Run(first: int, count: int) : PixelFindings =
        let found =
            {
                Detected = ResizeArray()
                Faint = ResizeArray()
                Spared = ResizeArray()
            }

        let startsOf (line: int) =
            let origin, starts = blocks.Holding(first + line * blocks.Side, 0), ResizeArray()

            for column in 0 .. blocks.Columns - 1 do
                if marks[origin + column] then
                    starts.Add(column * blocks.Side)

            starts

        let lines = Array.init ((count - 1) / blocks.Side + 1) startsOf

        match
            [| 0 .. count - 1 |]
            |> Array.filter (fun row -> lines[row / blocks.Side].Count > 0)
        with
        | [||] -> ()
        | rows ->
            let powers = Array.zeroCreate image.Cells

            Image.withRows image (first + rows[0]) (Array.last rows + 1 - rows[0]) (fun samples ->
                for row in rows do
                    survey.Powers.Invoke(first + row, samples, (row - rows[0]) * image.Cells * image.Channels, powers)

                    for start in lines[row / blocks.Side] do
                        testBlock found (first + row) powers start)

        found
