/// AMF, Kelly's test and ACE: each cell is whitened by the sample covariance of training cells of its own.
module internal RadarClutter.Core.Classical

open System

/// The inverse of a scatter matrix, from its triangular factor, over all channels.
let private inverse (frame: Frame) (channels: Channels) (factor: Rows) : IWeighting =
    let identity = RowProducts.square frame channels.Profile.Channels

    for n in 0 .. identity.Count - 1 do
        identity[n].Set(n, Numerics.Complex.One)

    // The conjugate of each row of R⁻† is a direction, and the inverse is the sum of their projections.
    let directions =
        Turned.conjugate frame (Whitened.solve frame factor (Channels.reduce frame channels identity))

    { new IWeighting with
        member _.Apply(vector, into) =
            Row.assign into 0.0 vector

            for i in 0 .. directions.Count - 1 do
                Row.add into (Row.dot vector directions[i]) directions[i]

        member _.Gain vector =
            let mutable gain = 0.0

            for i in 0 .. directions.Count - 1 do
                gain <- gain + Row.squared (Row.dot vector directions[i])

            gain
    }

/// The bank's vectors as columns, and then the cell.
let private binsAndCell (frame: Frame) (setup: DwellPlan) (cell: int) : Rows =
    let bins, place = setup.Plan.Data.Bins, Scratch.create<LookCell> frame 1
    place[0] <- { Look = 0; Cell = cell }
    let snapshot = Channels.gather frame setup.Channels place
    let columns = Rows.create frame snapshot.Count (RowProducts.padded (bins + 1))

    for i in 0 .. columns.Count - 1 do
        Whitened.place columns[i] setup.Bins[i]
        columns[i].Set(bins, snapshot[i][0])

    columns

/// Tests one cell in every bin.
let test (setup: DwellPlan) (rule: ClassicalRule) (inflation: float) (training: Scratch<LookCell>) (cell: int) : unit =
    let channels, count, bins, tally =
        setup.Channels.Count, training.Length, setup.Plan.Data.Bins, setup.Plan.Tally

    if count < channels then
        tally.Skip(cell, count, CellOutcome.TooFewCells)
    else
        use frame = Frame.Open()

        let scatter, columns =
            Whitened.scatter frame (Channels.gather frame setup.Channels training), binsAndCell frame setup cell

        let spanned = Whitened.factorise 1e-13 scatter columns
        let sums = Whitened.sums frame columns bins
        let energies, products = sums[0], sums[1]

        if
            not (spanned && Double.IsFinite(Row.energy products + energies[bins].Real))
            || (rule.Statistic.IsAce && channels = 1)
        then
            tally.Skip(cell, count, CellOutcome.Singular)
        else
            let worth, first =
                ClassicalRule.worth channels count inflation, tally.Detections.Count

            let threshold, divisor =
                rule.Threshold channels worth, ClassicalRule.divisor rule worth (float count * energies[bins].Real)

            for bin in 0 .. bins - 1 do
                if setup.Plan.Testable[bin] then
                    let matched = float count * Row.squared products[bin] / energies[bin].Real
                    tally.Add(cell, bin, count, matched / divisor, threshold, matched)

            if tally.Detections.Count > first then
                let means = Scratch.create<float> frame bins

                for test in tally.Detections.GetRange(first, tally.Detections.Count - first) do
                    means[test.Bin] <- energies[test.Bin].Real / float count

                let factor = 0.999 * threshold * divisor

                Pursuits.against
                    setup.Plan
                    (inverse frame setup.Channels scatter)
                    means
                    factor
                    cell
                    (fun _ -> [||])
                    tally.Peaks

/// The training cells of a cell, at a multiple of the response's stride from it: the nearest of its region, and then of
/// its area in other looks; or without a map a fixed window. A tie goes to the lower cell.
let private choose (frame: Frame) (setup: DwellPlan) (perSide: int) (stride: int) (cell: int) : Scratch<LookCell> =
    let within, wanted = setup.Plan.RegionHolding cell, 2 * perSide
    let nearest = (setup.Plan.Guard / stride + 1) * stride
    let ends = max (cell - within.Start) (within.End - 1 - cell)

    let reach =
        if setup.Plan.Map.IsSome then
            ends
        else
            min ends (nearest + (perSide - 1) * stride)

    let cells, places =
        Scratch.create<int> frame wanted, Scratch.create<LookCell> frame wanted

    let mutable below, above, distance = 0, 0, nearest

    // Lower cells fill the list from its start and higher ones from its end, so that no sort is needed.
    while below + above < wanted && distance <= reach do
        if cell - distance >= within.Start && setup.Plan.Trains(cell - distance) then
            cells[below] <- cell - distance
            below <- below + 1

        if
            below + above < wanted
            && cell + distance < within.End
            && setup.Plan.Trains(cell + distance)
        then
            above <- above + 1
            cells[wanted - above] <- cell + distance

        distance <- distance + stride

    let mutable count = below + above

    for k in 0 .. count - 1 do
        places[k] <-
            {
                Look = 0
                Cell =
                    cells[if k < below then
                              below - 1 - k
                          else
                              wanted - 1 - (k - below)]
            }

    for look in 1 .. setup.Plan.Neighbours.Length do
        if count < wanted then
            let around = nearest + wanted * stride

            for other in
                setup.Plan.Lend
                    look
                    (fun area -> area.IsSome && area = setup.Plan.AreaAt cell)
                    {
                        Start = cell - around
                        End = cell + around
                    }
                |> Array.filter (fun other -> abs (other - cell) >= nearest && (other - cell) % stride = 0)
                |> Array.sortBy (fun other -> abs (2 * (other - cell) + 1))
                |> Array.truncate (wanted - count) do
                places[count] <- { Look = look; Cell = other }
                count <- count + 1

    places.Truncate count

/// Marks the cells that the screen finds clear, among a batch that lie a stride apart from the first.
let private screen
    (setup: DwellPlan)
    (rule: ClassicalRule)
    (perSide: int)
    (inflation: float)
    (clear: Scratch<bool>)
    (first: int)
    : unit =
    use frame = Frame.Open()
    let stride = setup.Plan.Response.Stride

    let cells =
        Scratch.create<int>
            frame
            (min (Screen.batch setup.Channels.Count) ((setup.Plan.Cells.End - 1 - first) / stride + 1))

    let training = Scratch.create<Scratch<LookCell>> frame cells.Length

    for k in 0 .. cells.Length - 1 do
        cells[k] <- first + k * stride
        training[k] <- choose frame setup perSide stride cells[k]

    let bits = Screen.clear setup rule inflation cells training

    for k in 0 .. cells.Length - 1 do
        clear[cells[k] - setup.Plan.Cells.Start] <- (bits >>> k) &&& 1 = 1

/// Tests every cell of the profile. Unless every test is kept, those that the screen finds clear need no more.
let run (setup: DwellPlan) (rule: ClassicalRule) (perSide: int) : unit =
    use outer = Frame.Open()
    let stride, cells = setup.Plan.Response.Stride, setup.Plan.Cells

    let inflation, clear =
        setup.Plan.Response.Inflation stride, Scratch.create<bool> outer cells.Length

    let screens =
        not setup.Plan.Tally.KeepsAll && setup.Channels.Count >= Screen.fewestChannels

    for cell in cells.Start .. cells.End - 1 do
        Cancellation.Check()

        if
            screens
            && (cell - cells.Start) % (Screen.batch setup.Channels.Count * stride) < stride
        then
            screen setup rule perSide inflation clear cell

        if not clear[cell - cells.Start] then
            use frame = Frame.Open()
            test setup rule inflation (choose frame setup perSide stride cell) cell
