namespace RadarClutter.Core

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.Statistics

/// The mean features of a scan in small rectangles, row after row. The last row and column take what is left over.
[<NoEquality; NoComparison>]
type internal ScanTiles =
    {
        Rows: int
        Columns: int
        Wraps: bool
        Means: Vector4[]
    }

module internal ScanTiles =
    /// In a tile a step of 2 dB is about five standard deviations, and a strip of 20 cells has an inside.
    [<Literal>]
    let Cells: int = 8

    [<Literal>]
    let Looks: int = 4

    /// The most differences that a noise is measured on.
    [<Literal>]
    let private MostSamples: int = 4096

    let inline holding (tiles: ScanTiles) (look: int) (cell: int) : int =
        min (tiles.Rows - 1) (look / Looks) * tiles.Columns
        + min (tiles.Columns - 1) (cell / Cells)

    let ofGrid (grid: ScanGrid) : ScanTiles =
        let rows, columns = max 1 (grid.Looks / Looks), max 1 (grid.Cells / Cells)

        let tiles =
            {
                Rows = rows
                Columns = columns
                Wraps = grid.Wraps && rows > 2
                Means = Array.zeroCreate (rows * columns)
            }

        let counts = Array.zeroCreate<float32> tiles.Means.Length

        for look in 0 .. grid.Looks - 1 do
            Cancellation.Check()

            for cell in 0 .. grid.Cells - 1 do
                let tile = holding tiles look cell
                tiles.Means[tile] <- tiles.Means[tile] + grid.Features[look * grid.Cells + cell]
                counts[tile] <- counts[tile] + 1.0f

        for tile in 0 .. counts.Length - 1 do
            tiles.Means[tile] <- tiles.Means[tile] / counts[tile]

        tiles

    /// Some of the bends in an array of rows, over three places that lie so far apart down and across. A trend makes none.
    let private bends (values: Vector4[]) (columns: int) (down: int) (across: int) : Vector4[] =
        let width, step = max 0 (columns - 2 * across), down * columns + across
        let count = max 0 (values.Length / columns - 2 * down) * width

        Array.init (min MostSamples count) (fun k ->
            let place = int (int64 k * int64 count / int64 (min MostSamples count))
            let index = place / width * columns + place % width
            values[index + 2 * step] - 2.0f * values[index + step] + values[index])

    /// Those that lie within about four deviations of zero, as the median of some others measures them.
    let private usual (all: Vector4[]) (others: Vector4[]) : Vector4[] =
        let deviation (part: int) =
            ArrayStatistics.MedianInplace(others |> Array.map (fun change -> abs change[part]))
            / 0.6745f
            + 1e-9f

        let deviations = Vector4(deviation 0, deviation 1, deviation 2, deviation 3)

        let kept =
            all
            |> Array.filter (fun change -> (change / deviations).LengthSquared() < 18.0f)

        if kept.Length > 0 then kept else others

    /// The covariance of what makes some bends, without those that an edge has made. They may be a third of all.
    let private covariance (changes: Vector4[]) : Matrix<float> =
        let sum = CreateMatrix.Dense<float>(4, 4)

        if changes.Length >= 8 then
            let kept = changes |> usual changes |> usual changes |> usual changes

            for i in 0..3 do
                for j in 0..3 do
                    sum[i, j] <-
                        (kept |> Array.sumBy (fun change -> float (change[i] * change[j])))
                        / float (6 * max 1 kept.Length)

        sum

    /// The transform after which the noise of a tile is white and of unit variance. X keeps its meaning. The noise is that
    /// along range or across looks, whichever is greater, and no less than independent cells would give. Also returns
    /// the share of it that every look repeats.
    let whitener (grid: ScanGrid) (tiles: ScanTiles) : Matrix4x4 * float =
        let along, across =
            covariance (bends tiles.Means tiles.Columns 0 2), covariance (bends tiles.Means tiles.Columns 1 0)

        let repeated = sqrt (max 0.0 (1.0 - 1.5 * across[0, 0] / (along[0, 0] + 1e-30)))
        let noise = if along[0, 0] > across[0, 0] then along else across
        let ofCells = covariance (bends grid.Features grid.Cells 0 (min 4 (grid.Cells / 4)))

        // Between close coasts most bends hold an edge. A tile of an image has the noise of 8 independent cells at most.
        if grid.IsPicture then
            noise[0, 0] <- min noise[0, 0] (ofCells[0, 0] / 8.0)

        for i in 0..3 do
            noise[i, i] <-
                1.05
                * max noise[i, i] (ofCells[i, i] / float (min grid.Cells Cells * min grid.Looks Looks))
                + 1e-7

        let inverse = noise.Cholesky().Factor.Inverse()

        let row (j: int) =
            Vector4(float32 inverse[0, j], float32 inverse[1, j], float32 inverse[2, j], float32 inverse[3, j])

        Matrix4x4.Create(row 0, row 1, row 2, row 3), (if grid.IsPicture then 0.0 else repeated)

    /// How many looks tell as much of a fresh texture as one independent look, from how much less it bends over
    /// neighbouring looks than over distant ones.
    let looksAlike (grid: ScanGrid) : float =
        let over (looks: int) =
            (covariance (bends grid.Features grid.Cells looks 0))[0, 0]

        max 1.0 (2.0 * over (2 * Looks) / (over 1 + 1e-30) - 1.0)

    /// Smooth functions of the share of the way along range, which make up any decay from either end between them.
    let private shapesAt (share: float) : float[] =
        let back = 1.0 - share

        [|
            share
            share * share
            log (share + 0.01)
            log (share + 0.1)
            log (back + 0.01)
            log (back + 0.1)
        |]

    /// On the weights of those. It keeps one to some tens of standard deviations unless the tiles insist.
    [<Literal>]
    let private Ridge: float = 0.01

    /// The standard deviations of a tile by which the power must rise for the far end to be the strong one. A texture
    /// that every look repeats gives less.
    [<Literal>]
    let private ClearRise: float = 4.0

    /// The middle cell of each column of tiles, in a scan of so many cells.
    let middles (cells: int) (tiles: ScanTiles) : float[] =
        Array.init tiles.Columns (fun column ->
            let stop =
                if column = tiles.Columns - 1 then
                    cells
                else
                    (column + 1) * Cells

            0.5 * float (column * Cells + stop - 1))

    /// The trend along range that the tiles share within each of their areas, as a function of the cell.
    let trend (cells: int) (tiles: ScanTiles) (labels: int[]) (areas: int) : float -> Vector4 =
        let at (cell: float) =
            shapesAt (cell / float (max 1 (cells - 1)))

        let shapes = Array.map at (middles cells tiles)
        let count = shapes[0].Length

        let centres, sizes =
            Array2D.zeroCreate<float> areas count, Array.zeroCreate<float> areas

        let normal, products =
            Array2D.zeroCreate<float> count count, Array2D.zeroCreate<float> count 4

        let centred = Array.zeroCreate<float> count

        for tile in 0 .. labels.Length - 1 do
            sizes[labels[tile]] <- sizes[labels[tile]] + 1.0

            for i in 0 .. count - 1 do
                centres[labels[tile], i] <- centres[labels[tile], i] + shapes[tile % tiles.Columns][i]

        for tile in 0 .. labels.Length - 1 do
            Cancellation.Check()

            for i in 0 .. count - 1 do
                centred[i] <- shapes[tile % tiles.Columns][i] - centres[labels[tile], i] / sizes[labels[tile]]

            for i in 0 .. count - 1 do
                for j in 0 .. count - 1 do
                    normal[i, j] <- normal[i, j] + centred[i] * centred[j]

                for j in 0..3 do
                    products[i, j] <- products[i, j] + centred[i] * float (tiles.Means[tile][j])

        // A decay bends at its strong end, and the other must stay free to show an area.
        let weightsWithout (first: int) =
            let ridge =
                Array.init count (fun i -> if i = first || i = first + 1 then 1e12 else Ridge)

            (CreateMatrix.DenseOfArray normal + CreateMatrix.DenseOfDiagonalArray ridge)
                .Solve(CreateMatrix.DenseOfArray products)

        let near = weightsWithout 4

        let rise =
            (CreateVector.Dense(shapesAt 0.9) - CreateVector.Dense(shapesAt 0.1))
            * near.Column 0

        let weights = if rise > ClearRise then weightsWithout 2 else near

        fun cell ->
            let x = CreateVector.Dense(at cell) * weights
            Vector4(float32 x[0], float32 x[1], float32 x[2], float32 x[3])
