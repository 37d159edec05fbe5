/// Asks the usual FFT and CFAR what the adaptive filters may have lost, since few training cells make those noisy in every
/// bin. A return that only it finds is tested against the texture of its own bin. If it fails with CFAR's threshold far
/// below it, it is named all the same, as put down to clutter.
module internal RadarClutter.Core.SecondOpinion

open System.Collections.Generic

/// By this factor a return must pass CFAR to be named: 10 dB.
let private obvious: float = 10.0

/// The resolution cells within which two peaks are one under a Hann window.
let private mainLobe: float = 1.5

/// The independent cells that it takes to prove each unit of variance in the logarithm of a texture. In fewer, a target's own
/// parts and echoes look like texture, and a detector that allowed for all that it cannot exclude would list nothing.
let private cellsForSpread: float = 100.0

/// Beyond those cells the adaptive filters lose little, and each so many more cost the second opinion 1 of its statistic. One bin
/// shows less of a heavy tail than all directions do, so in the scene "heavy-tails" it would double the rate.
let private cellsForCharge: float = 30.0

/// With fewer bins than this, a target may fill them all.
let private fewestBins: int = 16

/// The forecast of one bin's tapered power in a stretch, and the independent cells that it rests on.
let private forecastOf (plan: TestPlan) (cells: CellRange) (powers: Scratch<float>) : (Level[][] * float) option =
    use frame = Frame.Open()

    let stretch, table =
        Stretches.ofOwn frame plan cells, Table.Create(frame, 2, cells.Length)

    let trains, antennas = stretch.Trains, float plan.Data.Antennas

    let worth () =
        float (System.MemoryExtensions.Count(trains.Span, true))
        / plan.Response.Inflation 1

    powers.Span.CopyTo table[0].Span

    for _ in 1..2 do
        if worth () >= Stretches.fewestCells then
            Outliers.weigh 0 antennas table trains table[1]

            for k in 0 .. cells.Length - 1 do
                trains[k] <- table[1][k] > 0.0

    if worth () >= Stretches.fewestCells then
        let forecast = Forecast.make frame plan stretch trains (worth ()) antennas table[0]

        Some(
            Array.init cells.Length (fun k -> [| Forecast.wideLevel forecast k; Forecast.trendLevel forecast k |]),
            worth ()
        )
    else
        None

/// Adds to the tally's peaks, or to those that are put down to clutter. `parts` holds the stretch that alone tests a cell.
let run (plan: TestPlan) (partHolding: int -> CellRange option) : unit =
    let data, tally, near = plan.Data, plan.Tally, max 1 plan.Response.Guard

    let byCell =
        System.Linq.Enumerable.ToLookup(tally.Peaks.ToArray(), fun peak -> peak.Cell)

    let forecasts, found =
        Dictionary<struct (int * int), (Level[][] * float) option>(), ResizeArray<Peak>()

    let isPartial =
        2 * System.MemoryExtensions.Count(plan.Testable.Span, false) > data.Bins

    let isStill (peak: Peak) =
        data.Empty.Count > 0
        && data.Channels >= longDwell
        && peak.IsStillIn data.Channels

    let isKnown (peak: Peak) =
        let mutable known = false

        for cell in peak.Cell - near .. peak.Cell + near do
            for other in byCell[cell] do
                known <- known || (not (isStill other) && data.Apart(peak, other) <= mainLobe)

        known

    let statistic (window: Cfar.Tests) (peak: Peak) (part: CellRange) =
        let cells =
            {
                Start = max part.Start window.Held.Start
                End = min part.End window.Held.End
            }

        let bin, first = peak.Aim.Bin, cells.Start - window.Held.Start
        let key = struct (cells.Start, bin)

        if not (forecasts.ContainsKey key) then
            forecasts[key] <- forecastOf plan cells (window.Table[bin].Slice(first, first + cells.Length))

        forecasts[key]
        |> Option.map (fun (levels, worth) ->
            let power = min (peak.Sinr * window.Means[bin]) window.Powers[bin]

            let output =
                {
                    Power = power
                    Clutter = 0.0
                    Floor = 1.0
                    Steady = 0.0
                    Shape = 1
                    Freedom = worth
                }

            let under (most: float) =
                levels[peak.Cell - cells.Start]
                |> Array.map (fun level ->
                    let held =
                        { level with
                            Variance = min most level.Variance
                        }

                    let struct (statistic, _) = Tail.measure held held output

                    statistic
                    - Charges.surroundings
                    - max 0.0 (worth - cellsForSpread) / cellsForCharge)
                |> Array.max

            let proven = under (worth / cellsForSpread)

            if proven > plan.Threshold && under infinity <= plan.Threshold then
                tally.IsUnsure <- true

            proven)

    // Noise in a cell raises all its bins alike.
    let standsInCell (window: Cfar.Tests) (peak: Peak) =
        use frame = Frame.Open()
        let ratios = Scratch.create<float> frame data.Bins

        for bin in 0 .. data.Bins - 1 do
            ratios[bin] <- window.Ratio bin

        data.Bins < fewestBins
        || peak.Sinr > 0.5 * window.Factor * Series.quantile 0.25 ratios

    Cfar.scan plan Cfar.usualPerSide 1.0 (fun window ->
        let isNews (bin: int) =
            let ratioAt (other: int) = window.Ratio(other % data.Bins)

            plan.Testable[bin]
            && ratioAt bin > window.Factor
            && (data.Extent = struct (1, 1)
                || (ratioAt bin >= ratioAt (bin + 1) && ratioAt bin >= ratioAt (bin + data.Bins - 1)))
            && not (isKnown (data.PeakAt(window.Cell, bin)))

        if window.Training > 0 && Seq.exists isNews (seq { 0 .. data.Bins - 1 }) then
            found.Clear()

            let listed =
                [|
                    for peak in byCell[window.Cell] do
                        if not (isStill peak) then
                            peak.Aim
                |]

            // A return in a bin that is not tested still has sidelobes in those that are.
            let known (pursuit: Pursuit) =
                if listed.Length = 0 && isPartial then
                    [| pursuit.Brightest(Table.Sum window.Means) |]
                else
                    listed

            Pursuits.against plan data.Taper window.Means window.Factor window.Cell known found

            for peak in found do
                if plan.Testable[peak.Aim.Bin] && not (isKnown peak) then
                    match
                        partHolding peak.Cell
                        |> Option.filter (fun _ -> standsInCell window peak)
                        |> Option.bind (statistic window peak)
                    with
                    | Some value when value > plan.Threshold ->
                        tally.Peaks.Add peak

                        if not (tally.Detections.Exists(fun test -> test.Cell = peak.Cell && test.Bin = peak.Bin)) then
                            tally.Add(peak.Cell, peak.Bin, window.Training, value, plan.Threshold, peak.Sinr)
                    | _ when
                        Seq.exists
                            (fun bin ->
                                window.Ratio bin > obvious * window.Factor
                                && data.Apart(peak, data.PeakAt(peak.Cell, bin)) <= 2.0 * mainLobe)
                            (seq { 0 .. data.Bins - 1 })
                        ->
                        if
                            not (
                                tally.PutDown.Exists(fun other ->
                                    other.Cell = peak.Cell && data.Apart(peak, other) <= mainLobe)
                            )
                        then
                            tally.PutDown.Add peak
                    | _ -> tally.Faint.Add peak)
