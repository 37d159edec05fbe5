/// AMF, Kelly's test and ACE: each cell is whitened by the sample covariance of training cells of its own.
module internal RadarClutter.Core.Classical

#nowarn "9"

open System
open System.Numerics

/// Turns S into the rows of R, where S = R†R, and the columns B into R⁻†B. Fails if some channel is a combination of the
/// others to within rounding.
let private whitenBy (scatter: Rows) (columns: Rows) : bool =
    let mutable i, spanned = 0, true

    while spanned && i < scatter.Count do
        let before = (scatter[i][i]).Real
        let mutable pivot = before

        for earlier in 0 .. i - 1 do
            pivot <- pivot - Row.squared (scatter[earlier][i])

        spanned <- pivot > 1e-13 * before
        RowProducts.substitute scatter i (1.0 / sqrt pivot) i scatter
        RowProducts.substitute scatter i (1.0 / sqrt pivot) 0 columns
        Cancellation.Check()
        i <- i + 1

    spanned

/// R⁻†B, by forward substitution.
let private whitening (channels: Channels) (factor: Rows) (frame: Frame) (columns: Rows) : Rows =
    let white = RowProducts.scaled frame 1.0 (Channels.reduce frame channels columns)

    for i in 0 .. white.Count - 1 do
        RowProducts.substitute factor i (1.0 / (factor[i][i]).Real) 0 white

    white

/// The bank's vectors as columns, and then the cell.
let private binsAndCell (frame: Frame) (setup: TestSetup) (cell: int) : Rows =
    let bins, place = setup.Bank.Count, Scratch.create<LookCell> frame 1
    place[0] <- { Look = 0; Cell = cell }
    let snapshot = Channels.gather frame setup.Channels place
    let columns = Rows.create frame snapshot.Count (RowProducts.padded (bins + 1))

    for i in 0 .. columns.Count - 1 do
        let row, source = columns[i], setup.Bins[i]

        for k in 0 .. source.Blocks - 1 do
            put row.Real k (get source.Real k)
            put row.Imaginary k (get source.Imaginary k)

        row.Set(bins, snapshot[i][0])

    columns

/// What a test is made with.
[<NoEquality; NoComparison>]
type Rule =
    {
        Statistic: Statistic
        /// From the channels, and the independent cells that the training cells are worth.
        Threshold: int -> float -> float
    }

/// The independent cells whose scatter matrix has the same mean inverse, to first order, as that of training cells with
/// a little correlation left. It is in quarters, so that thresholds can be kept.
let private worth (channels: int) (count: int) (inflation: float) : float =
    Math.Round(
        4.0 * float count
        / (1.0 + (inflation - 1.0) * float (count - channels) / float count)
    )
    / 4.0

/// Tests one cell in every bin.
let test (setup: TestSetup) (rule: Rule) (inflation: float) (training: Scratch<LookCell>) (cell: int) : unit =
    let channels, count, bins, tally =
        setup.Channels.Count, training.Length, setup.Bank.Count, setup.Tally

    if count < channels then
        tally.Skip(cell, count, CellOutcome.TooFewCells)
    else
        use frame = Frame.Open()

        let samples, columns =
            Channels.gather frame setup.Channels training, binsAndCell frame setup cell

        let scatter, sums =
            RowProducts.square frame channels, Rows.create frame 2 columns.Length

        let ones = (Rows.create frame 1 samples.Length)[0]
        (RowProducts.reals ones).Span.Fill 1.0
        RowProducts.addScatter scatter 1.0 ones samples
        let spanned = whitenBy scatter columns
        let energies, products = sums[0], sums[1]
        Row.columnEnergies columns energies

        for i in 0 .. channels - 1 do
            Row.add products (Complex.Conjugate(columns[i][bins])) columns[i]

        if
            not (spanned && Double.IsFinite(Row.energy products + energies[bins].Real))
            || (rule.Statistic.IsAce && channels = 1)
        then
            tally.Skip(cell, count, CellOutcome.Singular)
        else
            let cells, first = worth channels count inflation, tally.Detections.Count

            let threshold, energy =
                rule.Threshold channels cells, float count * energies[bins].Real

            for bin in 0 .. bins - 1 do
                if setup.Testable[bin] then
                    let matched = float count * Row.squared products[bin] / energies[bin].Real

                    let value =
                        if rule.Statistic.IsKelly then
                            matched / (cells + energy)
                        elif rule.Statistic.IsAce && energy > 0.0 then
                            matched / energy
                        else
                            matched

                    tally.Add(cell, bin, count, value, threshold, matched)

            if tally.Detections.Count > first then
                Peaks.add setup (whitening setup.Channels scatter) None first

/// The training cells of a cell, at a multiple of the response's stride from it: the nearest of its region, and then of
/// its area in other looks; or without a map a fixed window. A tie goes to the lower cell.
let private choose (frame: Frame) (setup: TestSetup) (perSide: int) (stride: int) (cell: int) : Scratch<LookCell> =
    let within, wanted = setup.RegionHolding cell, 2 * perSide
    let nearest = (setup.Guard / stride + 1) * stride
    let ends = max (cell - within.Start) (within.End - 1 - cell)

    let reach =
        if setup.Map.IsSome then
            ends
        else
            min ends (nearest + (perSide - 1) * stride)

    let cells, places =
        Scratch.create<int> frame wanted, Scratch.create<LookCell> frame wanted

    let mutable below, above, distance = 0, 0, nearest

    // Lower cells fill the list from its start and higher ones from its end, so that no sort is needed.
    while below + above < wanted && distance <= reach do
        if cell - distance >= within.Start && setup.Trains(cell - distance) then
            cells[below] <- cell - distance
            below <- below + 1

        if
            below + above < wanted
            && cell + distance < within.End
            && setup.Trains(cell + distance)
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

    for look in 1 .. setup.Neighbours.Length do
        if count < wanted then
            let around = nearest + wanted * stride

            for other in
                setup.Kin(
                    look,
                    setup.AreaAt cell,
                    {
                        Start = cell - around
                        End = cell + around
                    }
                )
                |> Array.filter (fun other -> abs (other - cell) >= nearest && (other - cell) % stride = 0)
                |> Array.sortBy (fun other -> abs (2 * (other - cell) + 1))
                |> Array.truncate (wanted - count) do
                places[count] <- { Look = look; Cell = other }
                count <- count + 1

    places.Truncate count

/// Tests every cell of the profile.
let run (setup: TestSetup) (rule: Rule) (perSide: int) : unit =
    let stride = setup.Response.Stride
    let inflation = setup.Response.Inflation stride

    for cell in setup.Cells.Start .. setup.Cells.End - 1 do
        use frame = Frame.Open()
        Cancellation.Check()
        test setup rule inflation (choose frame setup perSide stride cell) cell
