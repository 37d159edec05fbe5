/// Merges the targets of adjacent looks.
module internal RadarClutter.Core.ScanTargets

let private touch (one: CellRange) (other: CellRange) : bool =
    one.Start <= other.End && other.Start <= one.End

/// Whether targets of two adjacent looks are one: they are alike and touch in range, or are in objects that do.
let private continues (one: Target) (other: Target) : bool =
    (touch one.Cells other.Cells && TargetList.alike one.Peak other.Peak)
    || Option.map2 touch one.Object other.Object = Some true

/// The first and the last of some looks. In a wrapped scan they are the ends of the arc that holds them.
let private arc (wrap: bool) (count: int) (looks: int[]) : int * int =
    let sorted = looks |> Array.distinct |> Array.sort

    match sorted |> Array.pairwise |> Array.tryFind (fun (one, next) -> next > one + 1) with
    | Some(last, first) when wrap && Array.last sorted = count - 1 -> first, last
    | _ -> sorted[0], Array.last sorted

/// Lists each target once, in the look of its peak. A look without a result parts its neighbours.
let merge (wrap: bool) (results: DetectionResult option[]) : DetectionResult option[] =
    let targets =
        results
        |> Array.map (Option.fold (fun _ result -> Seq.toArray result.Targets) [||])

    let taken = targets |> Array.map (fun look -> Array.create look.Length false)
    let merged = Array.init results.Length (fun _ -> ResizeArray<Target>())

    let beside (look: int) =
        [ look - 1; look + 1 ]
        |> List.map (fun other ->
            if wrap then
                (other + results.Length) % results.Length
            else
                other)
        |> List.filter (fun other -> other >= 0 && other < results.Length && other <> look)

    let gather (look: int) (index: int) =
        let group = ResizeArray [ look, targets[look][index] ]
        let mutable next = 0
        taken[look][index] <- true

        while next < group.Count do
            Cancellation.Check()
            let from, target = group[next]
            next <- next + 1

            for other in beside from do
                for k in 0 .. targets[other].Length - 1 do
                    if not (taken[other][k]) && continues target (targets[other][k]) then
                        taken[other][k] <- true
                        group.Add((other, targets[other][k]))

        group.ToArray()

    for look in 0 .. results.Length - 1 do
        for index in 0 .. targets[look].Length - 1 do
            if not (taken[look][index]) then
                let group = gather look index
                let peakLook, strongest = group |> Array.maxBy (fun (_, target) -> target.Peak.Sinr)
                let first, last = arc wrap results.Length (Array.map fst group)
                let cells = group |> Array.map (fun (_, target) -> target.Cells)

                let extent =
                    {
                        Start = (Array.minBy _.Start cells).Start
                        End = (Array.maxBy _.End cells).End
                    }

                merged[peakLook].Add(Target(peakLook, first, last, extent, strongest.Peak, strongest.Object))

    results
    |> Array.mapi (fun look ->
        Option.map (fun result ->
            result.With(
                merged[look].ToArray()
                |> Array.sortBy (fun target -> struct (target.PeakCell, target.Bin))
            )))
