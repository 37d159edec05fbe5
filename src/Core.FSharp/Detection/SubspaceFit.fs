/// Estimates clutter directions over a white floor from weighted cells. `Model.Compound.fit` states it plainly.
module internal RadarClutter.Core.SubspaceFit

open System.Numerics

/// Up to this many channels the whole scatter matrix is decomposed. With more, its leading directions are sought first.
let private mostWhole: int = 32

/// With more channels than this the whole decomposition takes too long, and a quarter of the directions must do.
let private mostEver: int = 256

let private scatter (frame: Frame) (weights: Row) (columns: Rows) : Hermitian.Eigensystem =
    let sum = RowProducts.square frame columns.Count
    RowProducts.addScatter sum 1.0 weights columns
    Hermitian.decompose frame sum

/// The leading eigenvectors, by two steps of subspace iteration from sums of the cells (Halko, Martinsson and Tropp, 2011).
let private leading (frame: Frame) (count: int) (weights: Row) (columns: Rows) : Hermitian.Eigensystem =
    let basis = Rows.create frame count (RowProducts.padded columns.Count)
    let mutable coordinates = Rows.create frame count columns.Length

    for k in 0 .. columns.Length - 1 do
        coordinates[k % count].Set(k, Complex.One)

    for _ in 0..2 do
        Turned.weigh weights coordinates

        for n in 0 .. columns.Count - 1 do
            for i in 0 .. count - 1 do
                basis[i].Set(n, Row.dot coordinates[i] columns[n])

        Turned.orthonormalise basis
        coordinates <- RowProducts.multiply frame basis columns

    let within = scatter frame weights coordinates

    { within with
        Basis = RowProducts.multiply frame within.Basis basis
    }

/// The independent cells that weighted cells are worth.
let worth (inflation: float) (weights: Row) : float =
    let sum = Table.Sum(RowProducts.reals weights)
    sum * sum / max 1e-300 (Row.energy weights) / inflation

/// The subspace of columns that have the real parts of a row as their weights.
let fit (frame: Frame) (spanned: int) (inflation: float) (weights: Row) (columns: Rows) : Subspace =
    let channels, cells = columns.Count, max 2 (int (worth inflation weights + 0.5))
    let energies = (Rows.create frame 1 columns.Length)[0]
    Row.columnEnergies columns energies
    let weight = Table.Sum(RowProducts.reals weights)

    let total, values =
        (Row.dot energies weights).Real, Scratch.create<float> frame (min spanned cells)

    // The rule reads each eigenvalue that may be clutter, and only the sum of the others.
    let rankOf (system: Hermitian.Eigensystem) =
        let known = min system.Values.Length (min (cells / 2) (values.Length - 1))
        let mutable rest = total

        for i in 0 .. known - 1 do
            values[i] <- system.Values[i]
            rest <- rest - values[i]

        values.Slice(known, values.Length).Span.Fill(max (1e-13 * total + 1e-290) rest / float (values.Length - known))

        min
            known
            (NoiseEdge.rank
                1.0
                {
                    Values = values
                    Cells = cells
                    Channels = spanned
                })

    let mutable sought, rank, system = 2, -1, Unchecked.defaultof<Hermitian.Eigensystem>

    while rank < 0 do
        if channels <= mostWhole || (4 * sought > channels && channels <= mostEver) then
            system <- scatter frame weights columns
            rank <- rankOf system
        else
            system <- leading frame sought weights columns
            let found = rankOf system

            // The last few directions that are sought have not converged.
            if
                4 * found <= 3 * sought
                || 3 * sought >= 2 * cells
                || (8 * sought > channels && channels > mostEver)
            then
                rank <- found

            sought <- if sought < 32 then 4 * sought else 2 * sought

    let floor =
        NoiseEdge.noisePower
            rank
            {
                Values = values
                Cells = cells
                Channels = spanned
            }
        * float cells
        / weight

    let powers = Scratch.create<float> frame rank

    for i in 0 .. rank - 1 do
        powers[i] <- max 1.01 (values[i] / weight / floor)

    Subspace(Turned.conjugate frame (system.Basis.Truncate rank), powers, floor, spanned)

/// For the first `count` columns: a row for each direction with the power along it, and a last row with all the rest.
let energies (frame: Frame) (subspace: Subspace) (count: int) (columns: Rows) : Table =
    let rank, table = subspace.Rank, Table.Create(frame, subspace.Rank + 1, count)
    use inner = Frame.Open()

    let coordinates =
        RowProducts.multiply inner (Turned.conjugate inner subspace.Directions) columns

    let totals, rest = (Rows.create inner 1 columns.Length)[0], table.Blocks rank
    Row.columnEnergies columns totals

    for i in 0 .. rank - 1 do
        table.AddPowers(i, 1.0, coordinates[i])
        table.AddPowers(rank, -1.0, coordinates[i])

    for k in 0 .. rest.Length - 1 do
        rest[k] <- Vector.MaxNative(rest[k] + get totals.Real k, get totals.Real k * 1e-14)

    table
