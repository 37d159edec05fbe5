/// What a person should know of one profile's tests.
module internal RadarClutter.Core.Cautions

/// Sorted cells as half-open runs, of which the first few are shown: "4:12, 15".
let private runs (cells: int[]) : string =
    let starts =
        cells
        |> Array.filter (fun cell -> System.Array.BinarySearch(cells, cell - 1) < 0)

    let lasts =
        cells
        |> Array.filter (fun cell -> System.Array.BinarySearch(cells, cell + 1) < 0)

    let shown =
        Array.map2
            (fun (start: int) last ->
                if start = last then
                    string start
                else
                    string start + ":" + string (last + 1))
            starts
            lasts

    String.concat ", " (Array.truncate 8 shown)
    + (if shown.Length > 8 then " and more" else "")

let all (plan: TestPlan) (statistic: Statistic) (untested: CellTest[]) : string[] =
    let spanned, channels =
        plan.Data.Channels - plan.Data.Empty.Count, plan.Data.Channels

    let cellsThatAre (outcome: CellOutcome) =
        untested
        |> Array.filter (fun test -> test.Outcome = outcome)
        |> Array.map _.Cell

    let tooFew, singular =
        cellsThatAre CellOutcome.TooFewCells, cellsThatAre CellOutcome.Singular

    // A frame leaves out only the bin that it was asked to.
    let unspanned =
        if plan.Data :? Dwell then
            Array.filter (fun bin -> not plan.Testable[bin]) [| 0 .. plan.Data.Bins - 1 |]
        else
            [||]

    [|
        if tooFew.Length > 0 && (statistic.IsAuto || statistic.IsCfar) then
            System.FormattableString.Invariant
                $"Cells {runs tooFew} were not tested: too few cells hold data to train on. Take a longer stretch of range, or fewer guard cells."
        elif tooFew.Length > 0 then
            System.FormattableString.Invariant
                $"Cells {runs tooFew} were not tested: each needs {spanned} training cells, one for each channel, and has too few that are independent. Use the auto detector, which needs fewer."

        if unspanned.Length = plan.Data.Bins then
            "No cell was tested: the data holds nothing along the steering vector, as at zero Doppler once the mean is removed. Steer elsewhere, or use the data as it was recorded."
        elif unspanned.Length > 0 then
            $"Bins {runs unspanned} were not tested: the data holds nothing along their steering vectors, as at zero Doppler once the mean is removed. Leave them out, or use the data as it was recorded."

        if singular.Length > 0 && unspanned.Length < plan.Data.Bins then
            $"Cells {runs singular} were not tested: their training cells span fewer directions than the test needs. Use the auto detector."

        if plan.Tally.IsUnsure then
            "Some targets stand in clutter that is spikier than its few cells can measure, as a mover's own echoes in a room are. They may be peaks of it, so false alarms may be more frequent than asked. Confirm them over several looks, or give a longer stretch of range."

        match plan.Map with
        | Some map ->
            if plan.Data :? Dwell && map.Channels <> channels then
                System.FormattableString.Invariant
                    $"The map was made from {map.Channels} channels, and the data has {channels}. Check that it is a map of this scene."

            if map.Spiky && not statistic.IsAuto then
                "The clutter is spiky, and the thresholds are for Gaussian clutter: false alarms may be more frequent than asked. Use the auto detector, which follows the texture."
        | None -> ()
    |]
