/// Whitens a bank and a cell by a scatter matrix S, through its triangular factor R, where S = R†R.
module internal RadarClutter.Core.Whitened

#nowarn "9"

open System.Numerics

/// Σ z z† over the columns z.
let scatter (frame: Frame) (samples: Rows) : Rows =
    let sum, ones =
        RowProducts.square frame samples.Count, (Rows.create frame 1 samples.Length)[0]

    (RowProducts.reals ones).Span.Fill 1.0
    RowProducts.addScatter sum 1.0 ones samples
    sum

/// Turns S into the rows of R, and the columns B into R⁻†B. Fails if the other channels explain all but this share of
/// some channel's energy.
let factorise (least: float) (scatter: Rows) (columns: Rows) : bool =
    let mutable i, spanned = 0, true

    while spanned && i < scatter.Count do
        let before = (scatter[i][i]).Real
        let mutable pivot = before

        for earlier in 0 .. i - 1 do
            pivot <- pivot - Row.squared (scatter[earlier][i])

        spanned <- pivot > least * before
        RowProducts.substitute scatter i (1.0 / sqrt pivot) i scatter
        RowProducts.substitute scatter i (1.0 / sqrt pivot) 0 columns

        if i >= 16 then
            Cancellation.Check()

        i <- i + 1

    spanned

/// R⁻†B, as new rows.
let solve (frame: Frame) (factor: Rows) (columns: Rows) : Rows =
    let white = RowProducts.scaled frame 1.0 columns

    for i in 0 .. white.Count - 1 do
        RowProducts.substitute factor i (1.0 / (factor[i][i]).Real) 0 white
        Cancellation.Check()

    white

/// Copies a row to the start of one that is no shorter.
let inline place (into: Row) (source: Row) : unit =
    for k in 0 .. source.Blocks - 1 do
        put into.Real k (get source.Real k)
        put into.Imaginary k (get source.Imaginary k)

/// Two rows: each column's energy, and its product with the conjugate of the cell's column.
let sums (frame: Frame) (columns: Rows) (cell: int) : Rows =
    let both = Rows.create frame 2 columns.Length
    Row.columnEnergies columns both[0]

    for i in 0 .. columns.Count - 1 do
        Row.add both[1] (Complex.Conjugate(columns[i][cell])) columns[i]

    both
