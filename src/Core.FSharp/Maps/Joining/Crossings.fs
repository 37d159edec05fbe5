namespace RadarClutter.Core

open System.Collections.Generic

/// Where a line passes from one area into another.
[<Struct>]
type internal Crossing =
    {
        Line: int
        /// The first place in the later area.
        Place: int
        Before: int
        After: int
    }

module internal Crossings =
    /// All of them, line after line.
    let find (grid: ScanGrid) (lines: ScanLines) : Crossing[] =
        let labels, found = grid.Labels, ResizeArray()

        if lines.IsAlongRange then
            for look in 0 .. grid.Looks - 1 do
                Cancellation.Check()

                for index in look * grid.Cells + 1 .. (look + 1) * grid.Cells - 1 do
                    if labels[index] <> labels[index - 1] then
                        found.Add
                            {
                                Line = look
                                Place = index - look * grid.Cells
                                Before = labels[index - 1]
                                After = labels[index]
                            }

            found.ToArray()
        else
            for look in (if lines.IsClosed then 0 else 1) .. grid.Looks - 1 do
                let here, earlier = lines.Index(0, look), lines.Index(0, look - 1)
                Cancellation.Check()

                for cell in 0 .. grid.Cells - 1 do
                    if labels[here + cell] <> labels[earlier + cell] then
                        found.Add
                            {
                                Line = cell
                                Place = look
                                Before = labels[earlier + cell]
                                After = labels[here + cell]
                            }

            found |> Seq.sortBy _.Line |> Seq.toArray

    /// Links each crossing to the nearest like it on the line before, if that lies within a distance.
    let chains (within: int) (crossings: Crossing[]) : ResizeArray<ResizeArray<Crossing>> =
        let all, growing =
            ResizeArray(), Dictionary<struct (int * int), ResizeArray<ResizeArray<Crossing>>>()

        for crossing in crossings do
            let key = struct (crossing.Before, crossing.After)
            growing.TryAdd(key, ResizeArray()) |> ignore
            let alike = growing[key]

            alike.RemoveAll(fun chain -> chain[chain.Count - 1].Line < crossing.Line - 1)
            |> ignore

            let distance (chain: ResizeArray<Crossing>) =
                let last = chain[chain.Count - 1]

                if last.Line = crossing.Line then
                    System.Int32.MaxValue
                else
                    abs (last.Place - crossing.Place)

            if alike.Exists(fun chain -> distance chain <= within) then
                (Seq.minBy distance alike).Add crossing
            else
                alike.Add(ResizeArray [ crossing ])
                all.Add alike[alike.Count - 1]

        all
