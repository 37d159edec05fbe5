/// The connected pieces of a scan's labels.
module internal RadarClutter.Core.Pieces

open System

/// The end of the run of one label that starts at an index.
let inline private runEnd (labels: int[]) (start: int) (stop: int) : int =
    let length =
        MemoryExtensions.IndexOfAnyExcept(ReadOnlySpan(labels, start, stop - start), labels[start])

    if length < 0 then stop else start + length

/// The runs of equal labels in a look, as indices of the grid.
let runs (grid: ScanGrid) (look: int) : CellRange[] =
    let found, stop = ResizeArray(), (look + 1) * grid.Cells
    let mutable start = look * grid.Cells

    while start < stop do
        found.Add
            {
                Start = start
                End = runEnd grid.Labels start stop
            }

        start <- found[found.Count - 1].End

    found.ToArray()

/// Gives each run with too few live cells for a region to the run before it, or at the start to the one after.
let absorbSlivers (grid: ScanGrid) : unit =
    let isRegion (run: CellRange) =
        MemoryExtensions.Count(ReadOnlySpan(grid.IsLive, run.Start, run.Length), true)
        >= BinnedSteps.LeastRegion

    for look in 0 .. grid.Looks - 1 do
        let all = runs grid look

        for first in all |> Array.tryFind isRegion |> Option.toArray do
            let mutable label = grid.Labels[first.Start]

            for run in all do
                if isRegion run then
                    label <- grid.Labels[run.Start]
                else
                    Array.Fill(grid.Labels, label, run.Start, run.Length)

/// Labels each connected piece by a number of its own, from 0 in the order of the looks, and returns how many there are.
let separate (grid: ScanGrid) : int =
    let all = Array.init grid.Looks (runs grid)
    let firsts = all |> Array.scan (fun count own -> count + own.Length) 0
    let unions = Unions firsts[grid.Looks]

    for look in (if grid.Wraps then 0 else 1) .. grid.Looks - 1 do
        let earlier = (look + grid.Looks - 1) % grid.Looks
        let shift = (look - earlier) * grid.Cells
        let mutable i, j = 0, 0
        Cancellation.Check()

        while i < all[look].Length && j < all[earlier].Length do
            let here, there = all[look][i], all[earlier][j]

            if grid.Labels[here.Start] = grid.Labels[there.Start] then
                unions.Unite(firsts[look] + i, firsts[earlier] + j)

            i <- if here.End <= there.End + shift then i + 1 else i
            j <- if there.End + shift <= here.End then j + 1 else j

    let numbers, count = unions.Numbered()

    for look in 0 .. grid.Looks - 1 do
        all[look]
        |> Array.iteri (fun i run -> Array.Fill(grid.Labels, numbers[firsts[look] + i], run.Start, run.Length))

    count
