/// Rules out, several cells at a time, those that a classical test would find clear in every bin.
///
/// Neighbours share most of their training cells, the core, by which everything is whitened once. A cell's scatter matrix
/// is then I + X X†, with its few other training cells as X, and by Woodbury's identity
/// a†S⁻¹b = a†b − (X†a)† (I + X†X)⁻¹ (X†b). That difference loses digits, so no result is taken from it: a cell that
/// comes near its threshold is left to the full test.
module internal RadarClutter.Core.Screen

open System
open System.Numerics

/// With fewer channels, the full test costs no more.
let fewestChannels: int = 8

/// The cells that are screened together. More share the core's work, but each then has more training cells outside it.
let batch (channels: int) : int =
    Math.Clamp(int (1.4 * sqrt (float channels)), 4, 16)

/// The share of its threshold under which a statistic is surely clear. The next two bounds keep its error far smaller.
let private margin: float = 0.99

let private leastPivot: float = 1e-8

/// The greatest whitened energy of a training cell outside the core.
let private loudest: float = 1e3

/// The training cells of a batch. The pool holds those that only some of its cells have.
[<Struct; NoEquality; NoComparison>]
type private Shares =
    {
        Core: Scratch<LookCell>
        /// The pool, and then the batch's own cells.
        Near: Scratch<LookCell>
        Pool: int
        /// For each cell from `First` on, its place in the pool, or −1.
        Places: Scratch<int>
        First: int
    }

let private share
    (frame: Frame)
    (cells: Scratch<int>)
    (training: Scratch<Scratch<LookCell>>)
    (span: CellRange)
    : Shares =
    let uses = Scratch.create<int> frame span.Length

    for list in training.Span do
        for k in 0 .. list.Length - 1 do
            uses[list[k].Cell - span.Start] <- uses[list[k].Cell - span.Start] + 1

    let core, near =
        Scratch.create<LookCell> frame span.Length, Scratch.create<LookCell> frame (span.Length + cells.Length)

    let mutable shared, pool = 0, 0

    for k in 0 .. span.Length - 1 do
        let count, place = uses[k], { Look = 0; Cell = span.Start + k }
        uses[k] <- -1

        if count = cells.Length then
            core[shared] <- place
            shared <- shared + 1
        elif count > 0 then
            near[pool] <- place
            uses[k] <- pool
            pool <- pool + 1

    for k in 0 .. cells.Length - 1 do
        near[pool + k] <- { Look = 0; Cell = cells[k] }

    {
        Core = core.Truncate shared
        Near = near.Truncate(pool + cells.Length)
        Pool = pool
        Places = uses
        First = span.Start
    }

/// Inner products after whitening by the core.
[<Struct; NoEquality; NoComparison>]
type private Products =
    {
        /// Of the near cells with one another.
        Near: Rows
        /// Of the near cells with the bins.
        Bins: Rows
        /// Of each bin with itself.
        Energies: Row
    }

let private products (frame: Frame) (setup: DwellPlan) (shares: Shares) : Products voption =
    let factor =
        Whitened.scatter frame (Channels.gather frame setup.Channels shares.Core)

    let near = Channels.gather frame setup.Channels shares.Near

    if Whitened.factorise leastPivot factor near then
        let bins = Whitened.solve frame factor setup.Bins
        let adjoint = Rows.create frame shares.Near.Length near.Count
        let energies = (Rows.create frame 1 bins.Length)[0]
        Row.columnEnergies bins energies

        for k in 0 .. adjoint.Count - 1 do
            let row = adjoint[k]

            for i in 0 .. near.Count - 1 do
                row.Set(i, Complex.Conjugate(near[i][k]))

        ValueSome
            {
                Near = RowProducts.multiply frame adjoint near
                Bins = RowProducts.multiply frame adjoint bins
                Energies = energies
            }
    else
        ValueNone

/// Whether the near cell `own` is clear. Every comparison fails on a NaN.
let private isClear
    (setup: DwellPlan)
    (rule: ClassicalRule)
    (worth: float)
    (shares: Shares)
    (known: Products)
    (training: Scratch<LookCell>)
    (own: int)
    : bool =
    use frame = Frame.Open()

    let bins, others =
        setup.Plan.Data.Bins, Scratch.create<int> frame (training.Length - shares.Core.Length)

    let mutable count, clear = 0, true

    for k in 0 .. training.Length - 1 do
        let place = shares.Places[training[k].Cell - shares.First]

        if place >= 0 then
            others[count] <- place
            count <- count + 1
            clear <- clear && (known.Near[place][place]).Real < loudest

    let system, columns =
        RowProducts.square frame count, Rows.create frame count (RowProducts.padded (bins + 1))

    for i in 0 .. count - 1 do
        let row, source = system[i], known.Near[others[i]]

        for j in i .. count - 1 do
            row.Set(j, source[others[j]])

        row.Set(i, source[others[i]] + 1.0)
        Whitened.place columns[i] known.Bins[others[i]]
        columns[i].Set(bins, source[own])

    clear <- clear && Whitened.factorise leastPivot system columns
    let sums = Whitened.sums frame columns bins
    let energies, taken, whole = sums[0], sums[1], known.Bins[own]

    let energy =
        float training.Length * ((known.Near[own][own]).Real - energies[bins].Real)

    let limit =
        margin
        * rule.Threshold setup.Channels.Count worth
        * ClassicalRule.divisor rule worth energy
        / float training.Length

    for bin in 0 .. bins - 1 do
        if setup.Plan.Testable[bin] then
            let length = known.Energies[bin].Real - energies[bin].Real
            clear <- clear && Row.squared (whole[bin] - taken[bin]) < limit * length

    clear

/// The cells from the lowest training cell to the highest, unless some are in other looks, or they are far apart.
let private extent (training: Scratch<Scratch<LookCell>>) (stride: int) : CellRange voption =
    let mutable first, last, isOwn = Int32.MaxValue, 0, true

    for list in training.Span do
        isOwn <- isOwn && list.Length > 0 && list[list.Length - 1].Look = 0

        if isOwn then
            first <- min first list[0].Cell
            last <- max last list[list.Length - 1].Cell

    if isOwn && (last - first) / stride < 8 * training[0].Length then
        ValueSome { Start = first; End = last + 1 }
    else
        ValueNone

/// A bit for each of a batch's cells, set if it is clear. Each cell's training cells are in rising order.
let clear
    (setup: DwellPlan)
    (rule: ClassicalRule)
    (inflation: float)
    (cells: Scratch<int>)
    (training: Scratch<Scratch<LookCell>>)
    : int =
    use frame = Frame.Open()
    let channels = setup.Channels.Count
    let mutable bits = 0

    match extent training setup.Plan.Response.Stride with
    | ValueNone -> ()
    | ValueSome span ->
        let shares = share frame cells training span

        if shares.Core.Length >= channels + 2 then
            match products frame setup shares with
            | ValueNone -> ()
            | ValueSome known ->
                for k in 0 .. cells.Length - 1 do
                    let worth = ClassicalRule.worth channels training[k].Length inflation

                    if isClear setup rule worth shares known training[k] (shares.Pool + k) then
                        bits <- bits ||| (1 <<< k)

    bits
