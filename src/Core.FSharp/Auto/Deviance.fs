namespace RadarClutter.Core

open System.Numerics
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics

/// Running sums of the features, so that any run of cells is summed by one subtraction.
[<Struct; NoEquality; NoComparison>]
type internal RunningSums =
    {
        Dimension: int
        /// For each position, the sums before it of the powers, of their cube roots and of their logarithms.
        Powers: Scratch<PerPower>
        /// For each position, the sums before it of the d² real numbers in u u†: the diagonal, then the rest.
        Directions: Scratch<float>
    }

/// How badly one covariance suits a group of cells. Splitting a group lowers each measure, and the fall is the evidence.
[<Struct; NoEquality; NoComparison>]
type internal Deviance =
    {
        Cells: float
        /// The mean of each power.
        Mean: PerPower
        /// n ln(mean) − Σ ln of each power: half the gamma deviance at shape 1.
        Power: PerPower
        /// The same for the powers' cube roots, which are near enough to gamma variables under any texture.
        Root: PerPower
        /// n Σ_i ln(mean |u_i|²).
        Diagonal: float
        /// −Σ_(i≠j) |Σ u_i conj(u_j)|² / n.
        Cross: float
    }

module internal Deviance =
    let runningSums (frame: Frame) (features: WhitenedCells) : RunningSums =
        let d, count = features.Tests.Dimension, features.Count
        let powers = Scratch.create<PerPower> frame (3 * (count + 1))
        let directions = Scratch.create<float> frame (d * d * (count + 1))

        for k in 0 .. count - 1 do
            powers[3 * k + 3] <- powers[3 * k] + features.Powers[k]
            powers[3 * k + 4] <- powers[3 * k + 1] + Vector256.Exp(features.Logs[k] / 3.0)
            powers[3 * k + 5] <- powers[3 * k + 2] + features.Logs[k]
            let here, next = d * d * k, d * d * (k + 1)
            let mutable cross = d

            for i in 0 .. d - 1 do
                let u = features.Directions[i][k]
                directions[next + i] <- directions[here + i] + Row.squared u + 1e-12

                for j in 0 .. i - 1 do
                    let product = u * Complex.Conjugate(features.Directions[j][k])
                    directions[next + cross] <- directions[here + cross] + product.Real
                    directions[next + cross + 1] <- directions[here + cross + 1] + product.Imaginary
                    cross <- cross + 2

        {
            Dimension = d
            Powers = powers
            Directions = directions
        }

    /// From the sums over `count` cells, which the two functions give: of a column of `Powers`, and of one of `Directions`.
    let inline private ofTotals
        (d: int)
        (count: int)
        ([<InlineIfLambda>] power: int -> PerPower)
        ([<InlineIfLambda>] direction: int -> float)
        : Deviance =
        let n = float count
        let perCell = 1.0 / n
        let mutable product = 1.0
        let mutable cross = 0.0

        for i in 0 .. d - 1 do
            product <- product * (direction i * perCell)

        for i in d .. d * d - 1 do
            let sum = direction i
            cross <- cross + sum * sum

        let mean, logs = power 0 * perCell, power 2
        // The idle lane takes the diagonal's logarithm.
        let logMean = Logarithm.ofPositive (mean.WithElement(3, product))

        {
            Cells = n
            Mean = mean
            Power = (logMean * n - logs).WithElement(3, 0.0)
            Root = Logarithm.ofPositive (power 1 * perCell) * n - logs * (1.0 / 3.0)
            Diagonal = n * logMean[3]
            Cross = -2.0 * cross * perCell
        }

    /// Of the cells at the positions of `run` that are not in `hole`, which lies inside it.
    let around (sums: RunningSums) (run: CellRange) (hole: CellRange) : Deviance =
        let d = sums.Dimension

        let inline total (table: Scratch< ^T >) (width: int) (column: int) : ^T =
            (table[width * run.End + column] - table[width * hole.End + column])
            + (table[width * hole.Start + column] - table[width * run.Start + column])

        ofTotals d (run.Length - hole.Length) (fun i -> total sums.Powers 3 i) (fun i ->
            total sums.Directions (d * d) i)

    /// Of the cells at the positions from `start` up to `stop`.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let ofRun (sums: RunningSums) (start: int) (stop: int) : Deviance =
        let d = sums.Dimension

        let inline total (table: Scratch< ^T >) (width: int) (column: int) : ^T =
            table[width * stop + column] - table[width * start + column]

        ofTotals d (stop - start) (fun i -> total sums.Powers 3 i) (fun i -> total sums.Directions (d * d) i)
