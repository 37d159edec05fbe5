/// Whole-matrix products and the Hermitian eigen-solver, against MathNet.
module RadarClutter.Core.Tests.RowAlgebraTests

open System
open System.Numerics
open System.Threading
open Expecto
open FsCheck
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core

let private random (source: Random) rows columns =
    Matrix<Complex>
        .Build.Dense(rows, columns, (fun _ _ -> Complex(source.NextDouble() - 0.5, source.NextDouble() - 0.5)))

let private stored (frame: Frame) (matrix: Matrix<Complex>) =
    let rows = Rows.create frame matrix.RowCount (RowProducts.padded matrix.ColumnCount)

    for struct (i, j, entry) in matrix.EnumerateIndexed() do
        rows[i].Set(j, entry)

    rows

let private read columns (rows: Rows) =
    Matrix<Complex>.Build.Dense(rows.Count, columns, (fun i j -> rows[i][j]))

let private expectSame size (expected: Matrix<Complex>) (actual: Matrix<Complex>) what =
    expectNear 1e-12 0.0 (((expected - actual) / Complex(size, 0.0)).FrobeniusNorm()) what

let private rebuilds (matrix: Matrix<Complex>) =
    use frame = Frame.Open()
    let order, rows = matrix.RowCount, stored frame matrix
    let system = Hermitian.decompose frame rows
    let basis, values = read order system.Basis, system.Values.Span.ToArray()

    let diagonal =
        Matrix<Complex>.Build.DenseDiagonal(order, order, (fun i -> Complex(values[i], 0.0)))

    let size = max 1e-280 (Hermitian.trace rows)
    expectSame size matrix (basis.ConjugateTranspose() * diagonal * basis) "The rebuilt matrix"
    expectSame 1.0 (Matrix<Complex>.Build.DenseIdentity order) (basis.ConjugateTransposeAndMultiply basis) "The basis"
    Expect.isDescending values "The eigenvalues"
    Expect.equal (read order rows) matrix "The input is left as it was."

[<Tests>]
let tests =
    testList
        "Row algebra"
        [
            law 60 "a product equals MathNet's"
            <| fun (PositiveInt rows) (PositiveInt inner) (PositiveInt columns) ->
                use frame = Frame.Open()
                let source = Random(rows + inner)
                let a, b = random source rows inner, random source inner columns
                let product = RowProducts.multiply frame (stored frame a) (stored frame b)
                expectSame (float inner) (a * b) (read columns product) "The product"

            law 60 "a weighted scatter matrix equals MathNet's"
            <| fun (PositiveInt channels) (PositiveInt cells) ->
                use frame = Frame.Open()
                let source = Random(channels + cells)
                let x, weights = random source channels cells, random source 1 cells
                let sum = RowProducts.square frame channels
                RowProducts.addScatter sum -2.0 ((stored frame weights)[0]) (stored frame x)
                let weighted = x.MapIndexed(fun _ k entry -> entry * (-2.0 * weights[0, k].Real))
                expectSame (float cells) (weighted.ConjugateTransposeAndMultiply x) (read channels sum) "The scatter"

            law 100 "an eigensystem rebuilds a matrix of any rank, scale and grading"
            <| fun (PositiveInt order) (PositiveInt cells) (exponent: sbyte) (graded: bool) ->
                let size (row: int) =
                    10.0 ** (float exponent - (if graded then float row else 0.0))

                let x =
                    (random (Random(order + cells)) order cells).MapIndexed(fun i _ entry -> entry * size i)

                let scatter = x.ConjugateTransposeAndMultiply x
                rebuilds ((scatter + scatter.ConjugateTranspose()) * Complex(0.5, 0.0))

            test "zero, identity and constant matrices are decomposed" {
                for order in [ 1; 2; 3; 9 ] do
                    rebuilds (Matrix<Complex>.Build.Dense(order, order))
                    rebuilds (Matrix<Complex>.Build.DenseIdentity order)
                    rebuilds (Matrix<Complex>.Build.Dense(order, order, Complex.One))
            }

            test "the solver stops when its call is cancelled" {
                let outer = Cancellation.Exchange(CancellationToken true)

                try
                    Expect.throwsT<OperationCanceledException>
                        (fun () -> rebuilds (Matrix<Complex>.Build.DenseIdentity 4))
                        "Cancelled"
                finally
                    Cancellation.Exchange outer |> ignore
            }
        ]
