/// Turns what the tests of a look found into its result.
module internal RadarClutter.Core.LookResult

/// The cycles a pulse that the limbs of one body may lie apart.
let private limbs: float = 0.13

/// What is still is no limb of a mover.
let private cyclesApart (one: Peak) (other: Peak) : float =
    match one.Frequency, other.Frequency with
    | Some own, Some theirs when not (one.IsStill || other.IsStill) -> abs (Aims.wrapped (own - theirs))
    | _ -> infinity

/// Whether two peaks are of one target, as far as Doppler and angle tell. Points about one resolution cell apart cannot be
/// told from one target. A continuous spectrum has gaps of up to two and a half, and skirts that fall as 1 / distance.
let alike (apart: Peak -> Peak -> float) (one: Peak) (other: Peak) : bool =
    let strong, weak = if one.Power >= other.Power then one, other else other, one

    if one.IsStill <> other.IsStill && apart one other > 0.5 then
        false
    elif strong.IsSpread || weak.IsSpread then
        let skirt = if strong.IsSpread then 0.3 * sqrt (strong.Power / weak.Power) else 0.0
        cyclesApart one other <= limbs || apart one other <= System.Math.Clamp(skirt, 2.5, 8.0)
    else
        apart one other <= 1.15

/// Marks the peaks that make up a continuous spectrum: in a cell and the two beside it there are three Dopplers or more,
/// which lie as close as a body's limbs or as the peaks of speckle.
let private markSpread (pulses: int) (found: Peak[]) : Peak[] =
    let resolution, distinct = 1.0 / float pulses, ResizeArray<Peak>()

    let peaks =
        found
        |> Array.map (fun peak -> { peak with IsStill = pulses >= longDwell && peak.IsStillIn pulses })

    let byCell = System.Linq.Enumerable.ToLookup(peaks, fun peak -> peak.Cell)

    peaks
    |> Array.map (fun peak ->
        distinct.Clear()
        distinct.Add peak

        for cell in peak.Cell - 1 .. peak.Cell + 1 do
            for other in byCell[cell] do
                if cyclesApart peak other <= max limbs (1.7 * resolution) && distinct.TrueForAll(fun known -> cyclesApart known other > 0.6 * resolution) then
                    distinct.Add other

        if distinct.Count > 2 then { peak with IsSpread = true } else peak)

let inOrder (targets: Target[]) : Target[] =
    targets |> Array.sortBy (fun target -> struct (target.PeakCell, target.Bin))

/// The targets among the peaks of one look, in range order.
let private targets (plan: TestPlan) (found: Peak[]) : Target[] =
    let struct (pulses, _) = plan.Data.Extent
    let peaks = markSpread pulses found

    let response =
        {
            Looks = 1.0
            Cells = plan.Response.Inflation 1
            Threshold = plan.Threshold / sqrt (float plan.Data.Antennas)
            Ring = if plan.Cells.Length >= 32 then plan.Cells.Length else 0
        }

    let apart (one: Peak) (other: Peak) = plan.Data.Apart(one, other)

    peaks
    |> Array.map (fun peak -> { Look = 0; Cell = peak.Cell; Power = peak.Power; Sinr = peak.Sinr })
    |> Listing.group response (fun one other -> alike apart peaks[one] peaks[other])
    |> Array.map (fun group ->
        let members = group |> Array.map (fun index -> peaks[index])
        let cells = members |> Array.map _.Cell |> Array.sort
        // What has wrapped round the end of the range is no part of the extent.
        let wraps = cells |> Array.pairwise |> Array.tryFind (fun (one, next) -> 2 * (next - one) > max 32 plan.Cells.Length)

        let extent =
            match wraps with
            | Some(last, _) when members[0].Cell <= last -> { Start = cells[0]; End = last + 1 }
            | Some(_, first) -> { Start = first; End = Array.last cells + 1 }
            | None -> { Start = cells[0]; End = Array.last cells + 1 }

        Target(0, 0, 0, extent, members, TargetFacts.None))
    |> inOrder

let private reason (plan: TestPlan) (cell: int) : string =
    let region, near = plan.RegionHolding cell, Stretches.margin plan

    if (region.Start > plan.Cells.Start && cell < region.Start + near) || (region.End < plan.Cells.End && cell >= region.End - near) then
        "edge"
    elif plan.Tally.Choices.Exists(fun choice -> choice.Textured && cell >= choice.Cells.Start && cell < choice.Cells.End) then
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
        targets plan (tally.PutDown.ToArray())
        |> Array.map (fun entry -> entry.With { entry.Facts with Reason = Some(reason plan entry.PeakCell) })

    let isAsked (target: Target) = target.PeakCell >= cells.Start && target.PeakCell < cells.End
    let untested = byPlace tally.Untested

    DetectionResult(
        cells,
        Array.filter isAsked (targets plan peaks),
        Array.filter isAsked explained,
        plan.Map,
        byPlace tally.Detections,
        untested,
        tally.Choices.ToArray(),
        Cautions.all plan statistic untested
    )
