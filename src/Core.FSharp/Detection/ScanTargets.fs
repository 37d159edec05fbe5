/// Merges the targets of adjacent looks.
module internal RadarClutter.Core.ScanTargets

let private touch (one: CellRange) (other: CellRange) : bool =
    one.Start <= other.End && other.Start <= one.End

/// Whether targets of two adjacent looks are one: some of their peaks are alike, and touch in range.
let private continues (bank: SteeringBank) (one: Target) (other: Target) : bool =
    touch one.Cells other.Cells
    && one.Peaks
       |> Array.exists (fun own ->
           other.Peaks
           |> Array.exists (fun peak -> abs (peak.Cell - own.Cell) <= 1 && TargetList.alike (Aims.apart bank) own peak))

/// The first and the last of some looks. In a wrapped scan they are the ends of the arc that holds them.
let private arc (wrap: bool) (count: int) (looks: int[]) : int * int =
    let sorted = looks |> Array.distinct |> Array.sort

    match sorted |> Array.pairwise |> Array.tryFind (fun (one, next) -> next > one + 1) with
    | Some(last, first) when wrap && Array.last sorted = count - 1 -> first, last
    | _ -> sorted[0], Array.last sorted

/// Lists each target once, in the look of its peak.
let private across (bank: SteeringBank) (wrap: bool) (targets: Target[][]) : Target[][] =
    let taken = targets |> Array.map (fun look -> Array.create look.Length false)
    let merged = Array.init targets.Length (fun _ -> ResizeArray<Target>())

    let beside (look: int) =
        [ look - 1; look + 1 ]
        |> List.map (fun other ->
            if wrap then
                (other + targets.Length) % targets.Length
            else
                other)
        |> List.filter (fun other -> other >= 0 && other < targets.Length && other <> look)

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
                    if not (taken[other][k]) && continues bank target (targets[other][k]) then
                        taken[other][k] <- true
                        group.Add((other, targets[other][k]))

        group.ToArray()

    for look in 0 .. targets.Length - 1 do
        for index in 0 .. targets[look].Length - 1 do
            if not (taken[look][index]) then
                let group = gather look index
                let peakLook, strongest = group |> Array.maxBy (fun (_, target) -> target.SinrDb)
                let first, last = arc wrap targets.Length (Array.map fst group)
                let cells = group |> Array.map (fun (_, target) -> target.Cells)

                let extent =
                    {
                        Start = (Array.minBy _.Start cells).Start
                        End = (Array.maxBy _.End cells).End
                    }

                merged[peakLook].Add(Target(peakLook, first, last, extent, strongest.Peaks, strongest.Facts))

    merged |> Array.map (fun look -> TargetList.inOrder (look.ToArray()))

/// Merges both lists of each look. A look without a result parts its neighbours.
let merge (bank: SteeringBank) (wrap: bool) (results: DetectionResult option[]) : DetectionResult option[] =
    let merged (list: DetectionResult -> seq<Target>) =
        across
            bank
            wrap
            (results
             |> Array.map (Option.fold (fun _ result -> Seq.toArray (list result)) [||]))

    let targets, explained =
        merged (fun result -> result.Targets), merged (fun result -> result.Explained)

    results
    |> Array.mapi (fun look ->
        Option.map (fun result -> result.With(targets[look], explained[look], Seq.toArray result.Warnings)))
