/// The checks of structure.md.
module RadarClutter.Paper.Checks.Structures

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Paper
open RadarClutter.Core.Tests
open RadarClutter.Paper.Checks.Gaussian
open RadarClutter.Paper.Checks.Models

/// J.
let exchange (size: int) =
    CreateMatrix.Dense(size, size, fun i j -> if i + j = size - 1 then Complex.One else Complex.Zero)

/// The nearest matrix with the structure, from the definitions.
let private nearest (structure: CovarianceStructure) (matrix: Matrix<Complex>) =
    let j = exchange matrix.RowCount
    let persymmetric (m: Matrix<Complex>) = (m + j * m.Conjugate() * j) * real 0.5
    let symmetric (m: Matrix<Complex>) = (m + m.Conjugate()) * real 0.5

    match structure with
    | CovarianceStructure.Hermitian -> matrix
    | CovarianceStructure.Persymmetric -> persymmetric matrix
    | CovarianceStructure.Symmetric -> symmetric matrix
    | CovarianceStructure.Centrosymmetric -> persymmetric (symmetric matrix)

let anyGrouping (random: Random) (sample: Sample) =
    let candidate = List.randomChoiceWith random (model2 sample)
    candidate.GroupingAt(List.randomChoiceWith random candidate.Splits)

/// Each covariance has the structure, the likelihood is the density there, and no other with the structure is likelier.
let private expectMaximum (sample: Sample) (random: Random) (structure: CovarianceStructure) (fit: Fit) =
    for _, covariance in covariances fit do
        expectAtMost
            0.0
            ((covariance - nearest structure covariance).FrobeniusNorm()
             / covariance.FrobeniusNorm())
            "The asymmetry"

    expectClose (density sample (covariances fit)) fit.LogLikelihood "The log-likelihood"
    Model2Estimates.expectUnbeaten (nearest structure) sample random true fit

/// h_4 ≥ h_1 ≥ h_0, h_3 ≥ h_2 ≥ h_0 and h_4 ≥ h_2 under each structure, and each structure's within the wider ones'.
let nested (window: ReferenceWindow) (rank: int) =
    let fits =
        [
            for structure in Structured.structures ->
                List.map (Structured.estimate window rank structure) Model2.hypotheses
        ]

    let expectWithin (narrow: Fit) (wide: Fit) =
        if not (isClipped wide) then
            expectAtMost wide.LogLikelihood narrow.LogLikelihood "The narrower hypothesis"

    for h in fits do
        for narrow, wide in [ 0, 1; 1, 4; 0, 2; 2, 3; 2, 4 ] do
            expectWithin h[narrow] h[wide]

    for narrow, wide in [ 1, 0; 2, 0; 3, 1; 3, 2 ] do
        List.iter2 expectWithin fits[narrow] fits[wide]

/// Quick to search: the plain search solves every layout under every structure.
let forSmall (check: Sample -> Random -> unit) =
    Sample.forAll (fun sample random -> sample.Side <= 5 ==> lazy (check sample random))

let private planted: Sample =
    Sample.draw
        {
            Channels = 5
            Rank = 2
            Primary = 6
            Side = 5
            ClutterDb = 20
            Foreign = 0, 0
            SharedDirections = true
            Seed = 1
        }

[<Tests>]
let tests =
    testList
        "structure"
        [
            law 50 "the images' scatter matrix is the nearest one with the structure"
            <| Sample.forAll (fun sample _ ->
                for structure in Structured.structures do
                    let expected = nearest structure (scatter sample.Cells)
                    let difference = scatter (Structured.images structure sample.Cells) - expected
                    expectAtMost 0.0 (difference.FrobeniusNorm() / expected.FrobeniusNorm()) "The difference")

            law 100 "unless an eigenvalue is clipped, each estimate is the maximum within its structure"
            <| Sample.forAll (fun sample random ->
                let structure = List.randomChoiceWith random Structured.structures

                let fit =
                    Structured.fit sample.Window sample.Rank structure (anyGrouping random sample)

                not (isClipped fit) ==> lazy (expectMaximum sample random structure fit))

            test "estimates with planted errors fail that check" {
                let fitOf structure =
                    Structured.fit planted.Window planted.Rank structure (Grouping.homogeneous planted.Window)

                let structure = CovarianceStructure.Persymmetric
                let right = fitOf structure

                let changed (change: Fit -> Fit) =
                    let wrong = change right

                    { wrong with
                        LogLikelihood = density planted (covariances wrong)
                    }

                let inGroups (change: GroupFit -> GroupFit) =
                    changed (fun fit ->
                        { fit with
                            Groups = List.map change fit.Groups
                        })

                expectMaximum planted (Random 1) structure right

                for name, wrong in
                    [
                        "no averaging", fitOf CovarianceStructure.Hermitian
                        "too much averaging", fitOf CovarianceStructure.Centrosymmetric
                        "a noise power 20% high",
                        changed (fun fit ->
                            { fit with
                                NoisePower = 1.2 * fit.NoisePower
                            })
                        "images that count as cells",
                        inGroups (fun group ->
                            { group with
                                Eigenvalues = Array.map ((*) 0.5) group.Eigenvalues
                            })
                        "conjugate directions",
                        inGroups (fun group ->
                            { group with
                                Basis = group.Basis.Conjugate()
                            })
                    ] do
                    Expect.throws (fun () -> expectMaximum planted (Random 1) structure wrong) name
            }

            law 30 "each structure's count is the rank of its Jacobian"
            <| Sample.forAll (fun sample random ->
                let channels, rank = sample.Cells.RowCount, sample.Rank
                let j = exchange channels

                // The covariance is AA†, and each column of A is made to have the structure's symmetry.
                let dimension (column: int -> Vector<Complex> -> Vector<Complex>) =
                    ParameterCounts.dimension random (2 * channels * rank) (fun parts ->
                        let free = ParameterCounts.complexMatrix channels rank parts

                        [
                            scatter (
                                CreateMatrix.DenseOfColumnVectors(Array.init rank (fun i -> column i (free.Column i)))
                            )
                        ])

                let realPart (a: Vector<Complex>) = a + a.Conjugate()

                Expect.equal
                    (List.map (Structured.covarianceParameters channels rank) Structured.structures)
                    [
                        dimension (fun _ a -> a)
                        dimension (fun _ a -> a + j * a.Conjugate())
                        dimension (fun _ a -> realPart a)
                        List.max
                            [
                                for even in 0..rank ->
                                    dimension (fun i a -> realPart (if i < even then a + j * a else a - j * a))
                            ]
                    ]
                    "The counts")

            law 15 "the likelihoods nest across structures and layouts"
            <| forSmall (fun sample _ -> nested sample.Window sample.Rank)

            test "BIC chooses the structure that the data has" {
                let cells = 60

                for structure in Structured.structures do
                    let random = Random 1
                    // A direction and its images make clutter of rank 1, 2 or 4 that has the structure.
                    let directions = Structured.images structure (white random 10 1) * real 30.0

                    let z =
                        directions * white random directions.ColumnCount cells + white random 10 cells

                    let window = { Rank = 4; Side = 5; Cells = z }.Window
                    Expect.equal (Structured.choose Criterion.Bic window directions.ColumnCount) structure "The choice"
            }
        ]
