/// Finds what `Paper.Joint.fit` defines: the clutter along the steering vector, predicted from that beside it.
module internal RadarClutter.Core.Cancelling

open System.Numerics

/// What the prediction leaves, in scaled units.
[<NoEquality; NoComparison>]
type Residuals =
    {
        /// d.
        Directions: int
        /// The energy that is left under each target hypothesis.
        Absent: float
        Present: float
        /// For each training cell, its residual power over the share that the fit leaves of it: each has the same mean.
        Training: float[]
        /// α_k for each tested cell.
        Amplitudes: Complex[]
    }

/// Takes from the last row its least-squares fit by the others over the first columns, by Gram and Schmidt. Gives each
/// column's leverage in the real parts of a row. The other rows keep their span.
let private regress (frame: Frame) (rows: Rows) (columns: int) (fitted: int) : Row =
    let work = Rows.create frame (rows.Count + 1) rows.Length
    let masks = work.Truncate(rows.Count - 1)

    for j in 0 .. masks.Count - 1 do
        Cancellation.Check()
        let mask = masks[j]
        Row.assign mask 1.0 rows[j]

        for k in fitted .. columns - 1 do
            mask.Set(k, Complex.Zero)

        let unit = 1.0 / sqrt (Row.energy mask + 1e-200)
        Row.assign mask unit mask
        Row.assign rows[j] unit rows[j]

        for i in j + 1 .. rows.Count - 1 do
            Row.add rows[i] -(Row.dot rows[i] mask) rows[j]

    Row.columnEnergies masks work[rows.Count]
    work[rows.Count]

/// For the training and the tested cells of a window of y, with x for each cell from the window's first.
let fit (beside: Window) (along: Complex[]) (rank: int) (training: int[]) (tested: int[]) : Residuals =
    use frame = Frame.Open()
    let count = training.Length + tested.Length
    let cells = Scratch.create<int> frame count

    for k in 0 .. count - 1 do
        cells[k] <-
            if k < training.Length then
                training[k]
            else
                tested[k - training.Length]

    let wanted = Paper.Joint.directions rank training.Length
    let basis = Eigenbasis.ofRank frame wanted beside.Profile beside.Scale cells
    let d = min wanted basis.Eigenvalues.Length
    let rows = Rows.create frame (d + 1) count
    Eigenbasis.project frame basis (rows.Truncate d) ((Rows.create frame 1 count)[0])
    let left = rows[d]

    for k in 0 .. count - 1 do
        left.Set(k, along[cells[k] - beside.Cells.Leading.Start] * beside.Scale.Factor)

    let leverages = regress frame rows count training.Length

    let powers, amplitudes =
        Array.zeroCreate training.Length, Array.zeroCreate tested.Length

    let mutable present = 0.0

    for k in 0 .. training.Length - 1 do
        present <- present + Row.squared left[k]
        powers[k] <- Row.squared left[k] / max 1e-9 (1.0 - leverages[k].Real) + 1e-100

    for k in 0 .. tested.Length - 1 do
        amplitudes[k] <- left[training.Length + k]

    regress frame rows count count |> ignore

    {
        Directions = d
        Absent = Row.energy left
        Present = present
        Training = powers
        Amplitudes = amplitudes
    }

/// The positions of the training cells that differ most from the others along the steering vector, where the layout
/// cannot see: one strong cell, or a run at an end of the window. `leading` of the cells lie before the tested ones,
/// and each is `worth` so many independent Gaussian cells.
///
/// The evidence is the log-likelihood ratio for a second variance. By Chernoff's bound each of under 3K tests passes a
/// level t with a chance below exp −t, so in like cells any are found with a chance below `rate`.
let outliers (rate: float) (worth: float) (leading: int) (residuals: Residuals) : CellRange voption =
    let powers = residuals.Training
    let count = powers.Length
    let before, after = Array.zeroCreate (count + 1), Array.zeroCreate (count + 1)
    let mutable strongest = 0

    for k in 0 .. count - 1 do
        before[k + 1] <- before[k] + powers[k]
        after[count - k - 1] <- after[count - k] + powers[count - k - 1]
        strongest <- if powers[k] > powers[strongest] then k else strongest

    let misfit (cells: int) (sum: float) = float cells * log (sum / float cells)
    let whole = misfit count before[count]
    let mutable most = log (3.0 * float count / rate) / worth
    let mutable found = ValueNone

    // Split 0 stands for the strongest cell. Two cells must stay.
    for split in 0 .. count - 1 do
        let struct (start, stop, inside, outside) =
            if split = 0 then
                struct (strongest, strongest + 1, powers[strongest], before[strongest] + after[strongest + 1])
            elif split < leading || (split = leading && 2 * split <= count) then
                struct (0, split, before[split], after[split])
            else
                struct (split, count, after[split], before[split])

        let kept = count - (stop - start)
        let evidence = whole - misfit (stop - start) inside - misfit kept outside

        if kept >= 2 && evidence > most then
            most <- evidence
            found <- ValueSome { Start = start; End = stop }

    found
