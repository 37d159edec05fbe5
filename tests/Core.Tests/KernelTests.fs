/// The eigenvalue solvers against MathNet.
module RadarClutter.Core.Tests.KernelTests

#nowarn "9"

open System
open System.Numerics
open Expecto
open FsCheck
open MathNet.Numerics.LinearAlgebra
open Microsoft.FSharp.NativeInterop
open RadarClutter.Core
open RadarClutter.Core.Tests.Cases

let private stored (frame: Frame) (cells: Matrix<Complex>) =
    let parts =
        cells.ToColumnMajorArray() |> Array.collect (fun z -> [| z.Real; z.Imaginary |])

    let room = frame.Take<float> parts.Length
    Array.iteri (NativePtr.set room) parts
    room

let private expectSpectrum share rank (cells: Matrix<Complex>) (spectrum: Spectrum) =
    let expected = (Paper.Spectrum.ofCells cells).Eigenvalues
    let allowed = share * Array.sum expected + 1e-60
    Expect.equal spectrum.Cells (float cells.ColumnCount) "The number of cells"
    expectNear (float rank * allowed) (Array.sum expected[rank..]) spectrum.Residual "The residual"
    Expect.isGreaterThanOrEqual (spectrum.Beyond + allowed) expected[rank] "The bound on the next eigenvalue"

    for i in 0 .. rank - 1 do
        expectNear allowed expected[i] (spectrum.Power i * spectrum.Cells) $"Eigenvalue {i}"

    let logs = [ for i in 0 .. rank - 1 -> log (max 1e-35 (spectrum.Power i)) ]
    expectNear 1e-10 (List.sum logs) spectrum.LogPowers "The sum of logarithms"

/// Solves the groups together, by their scatter matrices and by their Gram matrices.
let private agrees rank (groups: Matrix<Complex> list) =
    use frame = Frame.Open()
    let channels = groups.Head.RowCount

    for form in [ Eigenvalues.Form.Scatter; Eigenvalues.Form.Gram ] do
        let asked =
            [|
                for cells in groups do
                    let count, samples = cells.ColumnCount, stored frame cells
                    let spectrum = Spectrum(frame.Zeros(Spectrum.Size rank))

                    if form.IsGram then
                        Group.ofBand (Scatter.gramBand frame channels samples count count) count 0 count spectrum
                    else
                        Group.ofSum
                            (Scatter.sum frame channels samples count)
                            (frame.Zeros(Scatter.size channels))
                            count
                            spectrum
            |]

        Eigenvalues.solve form channels rank (ReadOnlySpan asked)

        for cells, group in Seq.zip groups asked do
            expectSpectrum 1e-14 rank cells group.Spectrum

/// A property over batches of every length, whose groups are drawn for a number of channels.
let private holdsOn name (draw: Random -> int -> Matrix<Complex>) =
    law (share 40) name (fun (DoNotSize seed) ->
        let random = Random seed

        let channels =
            if random.Next 8 = 0 then
                random.Next(13, 40)
            else
                random.Next(2, 13)

        let count = random.Next(1, (if channels < 13 then 45 else 10))
        agrees (random.Next(1, channels)) (List.init count (fun _ -> draw random channels)))

let private diagonal (values: float[]) =
    CreateMatrix.DenseOfDiagonalArray [| for value in values -> Complex(value, 0.0) |]

let private fewLevels (random: Random) channels =
    Array.init channels (fun _ -> float (random.Next 3))

let private strongClutter (random: Random) channels level =
    patches (random.Next()) channels (random.Next(1, channels)) true [ random.Next(1, 30), level ]
    |> times (10.0 ** (-level / 20.0))

[<Tests>]
let tests =
    testList
        "Tuned kernel"
        [
            holdsOn "random matrices agree" (fun random n -> gaussian random n (n + random.Next 20))
            holdsOn "rank-deficient matrices agree" (fun random n -> gaussian random n (random.Next(1, n)))
            holdsOn "repeated eigenvalues agree" (fun random n -> unitary random n * diagonal (fewLevels random n))
            holdsOn "diagonal matrices agree" (fun random n -> diagonal (fewLevels random n))
            holdsOn "clutter 80 dB above the noise agrees" (fun random n -> strongClutter random n 80.0)

            holdsOn "nearly repeated eigenvalues agree" (fun random n ->
                unitary random n
                * diagonal (Array.init n (fun _ -> 1.0 + 10.0 ** (-16.0 * random.NextDouble()))))

            holdsOn "tridiagonal matrices agree" (fun random n ->
                (gaussian random n n)
                    .MapIndexed(fun row column x -> if row = column || row = column + 1 then x else Complex.Zero))

            holdsOn "dead channels agree" (fun random n -> diagonal (fewLevels random n) * gaussian random n (2 * n))

            holdsOn "a weak group is as exact as the strong one in the next lane" (fun random n ->
                gaussian random n n |> times (10.0 ** (-12.0 * random.NextDouble())))

            law 300 "the quick logarithm is the runtime's" (fun (DoNotSize seed) ->
                let random = Random seed

                let values =
                    [|
                        for spread in [ 1e-9; 0.5; 30.0; 700.0 ] -> exp (spread * (2.0 * random.NextDouble() - 1.0))
                    |]

                let logs = Logarithm.ofPositive (Runtime.Intrinsics.Vector256.Create<float> values)

                for lane, value in Array.indexed values do
                    expectNear (3e-15 * abs (log value)) (log value) logs[lane] $"ln {value}")

            law
                100
                "a basis for a known rank has the leading eigenvalues, and the sum of the rest"
                (fun (DoNotSize seed) ->
                    use frame = Frame.Open()
                    let random = Random seed
                    let cells = strongClutter random (random.Next(2, 20)) (60.0 * random.NextDouble())
                    let rank = random.Next(min cells.RowCount cells.ColumnCount)
                    let all = Scratch.ofSpan frame (ReadOnlySpan [| 0 .. cells.ColumnCount - 1 |])

                    let found =
                        (Eigenbasis.ofRank frame rank (profileOf cells) { Exponent = 0 } all)
                            .Eigenvalues.Span.ToArray()

                    let parts (values: float[]) =
                        Array.append (Array.take rank values) [| Array.sum values[rank..] |]

                    for expected, actual in Array.zip (parts (Paper.Spectrum.ofCells cells).Eigenvalues) (parts found) do
                        expectNear (1e-8 * expected) expected actual "An eigenvalue, or the sum")

            test "a matrix of order 70 agrees" { agrees 20 [ gaussian (Random 1) 70 80 ] }

            law 60 "singular values keep a noise floor 120 dB down" (fun (DoNotSize seed) ->
                use frame = Frame.Open()
                let random = Random seed
                let cells = strongClutter random (random.Next(2, 20)) 120.0
                let rank = random.Next(1, cells.RowCount)
                let spectrum = Spectrum(frame.Zeros(Spectrum.Size rank))
                SingularValues.solve cells.RowCount rank (stored frame cells) cells.ColumnCount spectrum
                expectSpectrum 1e-14 rank cells spectrum
                let residual = Array.sum (Paper.Spectrum.ofCells cells).Eigenvalues[rank..]
                expectNear (1e-8 * residual + 1e-28) residual spectrum.Residual "The residual")
        ]
