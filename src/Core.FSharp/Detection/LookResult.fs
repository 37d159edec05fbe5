/// Turns what the tests of a look found into its result.
module internal RadarClutter.Core.LookResult

let private reason (plan: TestPlan) (cell: int) : string =
    let region, near = plan.RegionHolding cell, Stretches.margin plan

    if
        (region.Start > plan.Cells.Start && cell < region.Start + near)
        || (region.End < plan.Cells.End && cell >= region.End - near)
    then
        "edge"
    elif
        plan.Tally.Choices.Exists(fun choice ->
            choice.Textured && cell >= choice.Cells.Start && cell < choice.Cells.End)
    then
        "texture"
    else
        "clutter"

/// The result, with the targets that peak in these cells.
let ofPlan (plan: TestPlan) (cells: CellRange) (statistic: Statistic) : DetectionResult =
    let tally, peaks = plan.Tally, plan.Tally.Peaks.ToArray()

    let byPlace (tests: ResizeArray<CellTest>) =
        tests.ToArray()
        |> Array.sortBy (fun test -> int64 test.Cell * 65536L + int64 test.Bin)

    let explained =
        TargetList.ofPeaks plan (tally.PutDown.ToArray())
        |> Array.map (fun entry ->
            entry.With
                { entry.Facts with
                    Reason = Some(reason plan entry.PeakCell)
                })

    let isAsked (target: Target) =
        target.PeakCell >= cells.Start && target.PeakCell < cells.End

    let untested = byPlace tally.Untested

    DetectionResult(
        cells,
        Array.filter isAsked (TargetList.ofPeaks plan peaks),
        Array.filter isAsked explained,
        plan.Map,
        byPlace tally.Detections,
        untested,
        tally.Choices.ToArray(),
        Cautions.all plan statistic untested
    )
