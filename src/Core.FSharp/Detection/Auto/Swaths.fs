namespace RadarClutter.Core

/// The cells that share their covariance estimates: a stretch of one region, and cells borrowed from other looks.
[<Struct; NoEquality; NoComparison>]
type internal Swath =
    {
        /// By look, and in range order within each.
        Places: Scratch<LookCell>
        /// 1 for a cell that may be trained on, and 0 for one that may not.
        Trains: Scratch<float>
        /// The cells of look 0, which are tested and come first.
        Tested: CellRange
        /// The range that the cells of all looks lie in.
        Span: CellRange
        Guard: int
        /// How many cells tell as much as one independent cell.
        Inflation: float
    }

/// Cuts a profile into swaths.
module internal Swaths =
    /// The cells that a swath should have. Twenty a channel cost 0.3 dB against a known covariance, and fewer than 256
    /// tell too little of the texture.
    let size (setup: TestSetup) (perSide: int option) : int =
        let independent =
            match perSide with
            | Some side -> 2 * side
            | None -> max 256 (20 * setup.Channels.Count)

        int (float independent * setup.Response.Inflation 1) + 2 * setup.Guard

    /// Each region in equal parts of about that size.
    let cut (setup: TestSetup) (size: int) : CellRange[] =
        let parts, held = ResizeArray(), setup.Cells
        let mutable start = held.Start

        while start < held.End do
            let region = setup.RegionHolding start
            let count = max 1 ((region.Length + size / 2) / size)

            let bound (part: int) =
                region.Start + int (int64 region.Length * int64 part / int64 count)

            for part in 0 .. count - 1 do
                parts.Add
                    {
                        Start = bound part
                        End = bound (part + 1)
                    }

            start <- region.End

        parts.ToArray()

    /// A boundary may slant, so cells are borrowed from this far beyond the ends of a swath.
    let private slant: int = 16

    /// The swath of these cells. While it is short of its size, it borrows from the nearest looks.
    let make (frame: Frame) (setup: TestSetup) (size: int) (tested: CellRange) : Swath =
        let borrowed = ResizeArray<LookCell>()
        let mutable span = tested

        for look in 1 .. setup.Neighbours.Length do
            if 3 * (tested.Length + borrowed.Count) < 2 * size then
                for cell in
                    setup.Kin(
                        look,
                        setup.AreaAt tested.Start,
                        {
                            Start = tested.Start - slant
                            End = tested.End + slant
                        }
                    ) do
                    borrowed.Add { Look = look; Cell = cell }

                    span <-
                        {
                            Start = min span.Start cell
                            End = max span.End (cell + 1)
                        }

        let count = tested.Length + borrowed.Count

        let places, trains =
            Scratch.create<LookCell> frame count, Scratch.create<float> frame count

        trains.Span.Fill 1.0
        System.Runtime.InteropServices.CollectionsMarshal.AsSpan(borrowed).CopyTo(places.Span.Slice tested.Length)

        for k in 0 .. tested.Length - 1 do
            places[k] <- { Look = 0; Cell = tested.Start + k }
            trains[k] <- if setup.Trains(tested.Start + k) then 1.0 else 0.0

        {
            Places = places
            Trains = trains
            Tested = tested
            Span = span
            Guard = setup.Guard
            Inflation = setup.Response.Inflation 1
        }
