namespace RadarClutter.Paper.Checks

open System
open System.Numerics
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core.Paper
open RadarClutter.Core.Tests

/// A reference window with its cells as columns in range order.
[<NoEquality; NoComparison>]
type Sample =
    {
        Rank: int
        Side: int
        Cells: Matrix<Complex>
    }

    member this.Window =
        let part start count =
            this.Cells.SubMatrix(0, this.Cells.RowCount, start, count)

        let cells = this.Cells.ColumnCount

        ReferenceWindow.create
            (part this.Side (cells - 2 * this.Side))
            ((part 0 this.Side).Append(part (cells - this.Side) this.Side))
        |> succeed

/// What FsCheck chooses, and prints when a check fails.
type Recipe =
    {
        Channels: int
        Rank: int
        Primary: int
        Side: int
        ClutterDb: int
        /// The training cells at each end whose clutter is not the CUT's.
        Foreign: int * int
        /// Whether foreign clutter keeps the CUT's directions.
        SharedDirections: bool
        Seed: int
    }

module Sample =
    let columns (sample: Sample) (cells: int seq) =
        CreateMatrix.DenseOfColumnVectors(Seq.map sample.Cells.Column cells)

    let draw (recipe: Recipe) =
        let random = Random recipe.Seed

        let directions () =
            Gaussian.white random recipe.Channels recipe.Rank
            * Gaussian.real (10.0 ** (float recipe.ClutterDb / 20.0))

        let own = directions ()

        let foreign () =
            (if recipe.SharedDirections then own else directions ())
            * Gaussian.real (Gaussian.logUniform random 0.3 30.0)

        let first, last = foreign (), foreign ()
        let before, after = recipe.Foreign

        let training =
            List.replicate before first
            @ List.replicate (2 * recipe.Side - before - after) own
            @ List.replicate after last

        let cell (clutter: Matrix<Complex>) =
            (clutter * Gaussian.white random recipe.Rank 1
             + Gaussian.white random recipe.Channels 1)
                .Column
                0

        {
            Rank = recipe.Rank
            Side = recipe.Side
            Cells =
                List.insertManyAt recipe.Side (List.replicate recipe.Primary own) training
                |> List.map cell
                |> CreateMatrix.DenseOfColumnVectors
        }

    /// Small windows of every layout, with weak and strong clutter, and with more and fewer channels than cells under test.
    let recipes =
        gen {
            let! channels = Gen.choose (2, 7)
            let! rank = Gen.choose (1, min 3 (channels - 1))
            let! primary = Gen.choose (rank + 1, rank + 6)
            let! side = Gen.choose (rank + 1, rank + 5)
            let! clutterDb = Gen.choose (0, 25)
            let! j = Gen.choose (rank, side)
            let! k = Gen.choose (rank, side - 1)
            let! foreign = Gen.elements [ 0, 0; 2 * side, 0; j, 0; 0, k; j, k; j, 2 * side - j ]
            let! shared = Gen.elements [ true; false ]
            let! seed = Gen.choose (0, 1_000_000_000)

            return
                {
                    Channels = channels
                    Rank = rank
                    Primary = primary
                    Side = side
                    ClutterDb = clutterDb
                    Foreign = foreign
                    SharedDirections = shared
                    Seed = seed
                }
        }

    /// A property of every window. The check gets random numbers of its own.
    let forAll (check: Sample -> Random -> 'T) =
        Prop.forAll (Arb.fromGen recipes) (fun recipe -> check (draw recipe) (Random(recipe.Seed + 1)))
