/// Turns and weights whole rows.
module internal RadarClutter.Core.Turned

#nowarn "9"

let conjugate (frame: Frame) (rows: Rows) : Rows =
    let copy = RowProducts.scaled frame 1.0 rows

    for i in 0 .. copy.Count - 1 do
        let row = copy[i]

        for k in 0 .. row.Blocks - 1 do
            put row.Imaginary k -(get row.Imaginary k)

    copy

/// The first columns as rows.
let transpose (frame: Frame) (columns: int) (rows: Rows) : Rows =
    let turned = Rows.create frame columns (RowProducts.padded rows.Count)

    for k in 0 .. columns - 1 do
        let row = turned[k]

        for i in 0 .. rows.Count - 1 do
            row.Set(i, rows[i][k])

    turned

/// Multiplies each column by the real part of a row's entry.
let weigh (weights: Row) (rows: Rows) : unit =
    for i in 0 .. rows.Count - 1 do
        let row = rows[i]

        for k in 0 .. row.Blocks - 1 do
            put row.Real k (get row.Real k * get weights.Real k)
            put row.Imaginary k (get row.Imaginary k * get weights.Real k)

/// Makes the rows orthonormal, in order. One that the others span becomes zero.
let orthonormalise (rows: Rows) : unit =
    for i in 0 .. rows.Count - 1 do
        Cancellation.Check()
        let before = Row.energy rows[i]

        // The second round takes out what rounding left of a far stronger direction.
        for _ in 1..2 do
            for earlier in 0 .. i - 1 do
                Row.add rows[i] -(Row.dot rows[i] rows[earlier]) rows[earlier]

        let left = Row.energy rows[i]
        Row.assign rows[i] (if left > 1e-28 * before then 1.0 / sqrt left else 0.0) rows[i]
