/// From the peaks of one look to its targets: `Listing` says what is connected in range, and this what is in Doppler.
module internal RadarClutter.Core.TargetList

open System

/// The cycles a pulse that the limbs of one body may lie apart.
let private limbs: float = 0.13

/// What goes the other way is a limb only if it has less than this share of the body's power.
let private contrary: float = 0.1

/// With less than this share, 18 dB down, it is a limb at any Doppler: a foot moves at several times the speed of the body.
let private faintest: float = 0.015

/// What is still is no limb of a mover.
let private cyclesApart (one: Peak) (other: Peak) : float =
    match one.Frequency, other.Frequency with
    | Some own, Some theirs when not (one.IsStill || other.IsStill) -> abs (Aims.wrapped (own - theirs))
    | _ -> infinity

/// Whether two peaks are of one target, as far as Doppler and angle tell. Points about one resolution cell apart cannot be
/// told from one target. A continuous spectrum has gaps of up to two and a half, and skirts that fall as 1 / distance.
let alike (apart: Peak -> Peak -> float) (one: Peak) (other: Peak) : bool =
    let strong, weak = if one.Power >= other.Power then one, other else other, one

    let reach =
        if one.IsStill <> other.IsStill then
            0.5
        elif strong.IsSpread then
            Math.Clamp(0.3 * sqrt (strong.Power / weak.Power), 2.5, 8.0)
        elif weak.IsSpread then
            2.5
        else
            1.15

    apart one other <= reach

/// Marks what is still, and the peaks that make up a continuous spectrum: in a cell and the two beside it there are three
/// Dopplers or more, which lie as close as a body's limbs or as the peaks of speckle.
let private marked (pulses: int) (faint: ResizeArray<Peak>) (found: Peak[]) : Peak[] =
    let peaks =
        found
        |> Array.map (fun peak ->
            { peak with
                IsStill = pulses >= longDwell && peak.IsStillIn pulses
            })

    let byCell, resolution, distinct =
        Linq.Enumerable.ToLookup(Seq.append peaks faint, fun peak -> peak.Cell), 1.0 / float pulses, ResizeArray<Peak>()

    peaks
    |> Array.map (fun peak ->
        distinct.Clear()
        distinct.Add peak

        for cell in peak.Cell - 1 .. peak.Cell + 1 do
            for other in byCell[cell] do
                if
                    cyclesApart peak other <= max limbs (1.7 * resolution)
                    && distinct.TrueForAll(fun known -> cyclesApart known other > 0.6 * resolution)
                then
                    distinct.Add other

        if distinct.Count > 2 then
            { peak with IsSpread = true }
        else
            peak)

/// Gives each body with a continuous spectrum the weaker groups beside it that may be its limbs. Groups come strongest first.
let private withLimbs (near: int) (groups: Peak[][]) : Peak[][] =
    let bodies, all = ResizeArray<ResizeArray<Peak>>(), ResizeArray<ResizeArray<Peak>>()

    for group in groups do
        let top = group[0]

        let holds (body: ResizeArray<Peak>) =
            let share = top.Power / body[0].Power
            let reach = if share < faintest then 0.5 else limbs

            body.Exists(fun peak -> abs (peak.Cell - top.Cell) <= near && cyclesApart peak top <= reach)
            && (body[0].Frequency.Value * top.Frequency.Value > 0.0 || share < contrary)

        match bodies.FindIndex holds with
        | -1 ->
            all.Add(ResizeArray group)

            if Array.exists _.IsSpread group then
                bodies.Add all[all.Count - 1]
        | index -> bodies[index].AddRange group

    [| for group in all -> group.ToArray() |]

/// From a group's first cell to its last. What has wrapped round the end of the range is no part of that.
let private extentOf (held: CellRange) (group: Peak[]) : CellRange =
    let cells = group |> Array.map _.Cell |> Array.sort

    match
        cells
        |> Array.pairwise
        |> Array.tryFind (fun (one, next) -> 2 * (next - one) > max 32 held.Length)
    with
    | Some(last, _) when group[0].Cell <= last -> { Start = cells[0]; End = last + 1 }
    | Some(_, first) ->
        {
            Start = first
            End = Array.last cells + 1
        }
    | None ->
        {
            Start = cells[0]
            End = Array.last cells + 1
        }

let inOrder (targets: Target[]) : Target[] =
    targets |> Array.sortBy (fun target -> struct (target.PeakCell, target.Bin))

/// The targets among the peaks of one look, in range order.
let ofPeaks (plan: TestPlan) (found: Peak[]) : Target[] =
    let struct (pulses, _) = plan.Data.Extent

    let peaks, apart =
        marked pulses plan.Tally.Faint found, fun one other -> plan.Data.Apart(one, other)

    let response =
        {
            Looks = 1.0
            Cells = plan.Response.Inflation 1
            Threshold = plan.Threshold / sqrt (float plan.Data.Antennas)
            Ring = if plan.Cells.Length >= 32 then plan.Cells.Length else 0
        }

    peaks
    |> Array.map (fun peak ->
        {
            Look = 0
            Cell = peak.Cell
            Power = peak.Power
            Sinr = peak.Sinr
        })
    |> Listing.group response (fun one other -> alike apart peaks[one] peaks[other])
    |> Array.map (Array.map (Array.get peaks))
    |> withLimbs (plan.Response.Guard + 1)
    |> Array.map (fun group -> Target(0, 0, 0, extentOf plan.Cells group, group, TargetFacts.None))
    |> inOrder
