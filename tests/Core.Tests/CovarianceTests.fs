/// The public covariance estimates.
module RadarClutter.Core.Tests.CovarianceTests

open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Tests.DetectorCases

let private profile = look 0 plain
let private truth = DopplerScene.covariance 11L 0 plain 0

let private matrix estimate : Matrix<Complex> =
    CreateMatrix.DenseOfArray(succeed estimate)

/// The root mean square of the logarithms of the eigenvalues of C⁻¹Ĉ, which is 0 for a perfect estimate.
let private distance (expected: Matrix<Complex>) (estimate: Matrix<Complex>) =
    let whitening = expected.Cholesky().Factor.Inverse()
    let white = whitening * estimate * whitening.ConjugateTranspose()

    white.Evd(Symmetricity.Hermitian).EigenValues
    |> Seq.averageBy (fun value -> pown (log value.Real) 2)
    |> sqrt

[<Tests>]
let tests =
    testList
        "covariance estimates"
        [
            test "with many cells every estimate is near the true covariance" {
                // The sample covariance's own distance is about √(8 / 1000).
                for estimate in
                    [
                        Covariance.sample
                        Covariance.loaded None
                        Covariance.forwardBackward
                        Covariance.robust
                    ] do
                    expectNear 0.2 0.0 (distance truth (matrix (estimate profile [| 0..999 |]))) "The distance"
            }

            test "a given loading is added to the diagonal, and a chosen one makes few cells enough" {
                let cells = [| 0..5 |]

                let added =
                    matrix (Covariance.loaded (Some 2.5) profile cells)
                    - matrix (Covariance.sample profile cells)

                expectNear
                    1e-9
                    0.0
                    ((added - CreateMatrix.DenseDiagonal(8, Complex(2.5, 0.0))).FrobeniusNorm())
                    "The loading"

                let scene =
                    { plain with
                        Channels = 16
                        Cells = 12
                        SpectralWidth = 0.01
                    }

                let chosen = matrix (Covariance.loaded None (look 0 scene) [| 0..11 |])
                expectNear 1.5 0.0 (distance (DopplerScene.covariance 11L 0 scene 0) chosen) "The distance"
            }

            test "averaging brings the estimate nearer, and is refused for uncalibrated channels" {
                let mean estimate =
                    Seq.averageBy
                        (fun start -> distance truth (matrix (estimate profile [| start .. start + 15 |])))
                        [ 0..20..980 ]

                Expect.isLessThan (mean Covariance.forwardBackward) (0.75 * mean Covariance.sample) "nearer"

                let skewed =
                    profile
                    |> changed (fun _ -> Array.mapi (fun n x -> x * (1.0 + 0.3 * sin (float (n * n)))))

                Covariance.forwardBackward skewed [| 0..99 |]
                |> expectError ErrorKind.InvalidShape [ "conjugate reversed" ]
            }

            test "the robust estimate does not see how strong a few cells are" {
                let spiked =
                    profile
                    |> changed (fun cell -> Array.map (fun x -> if cell % 50 = 0 then x * 1000.0 else x))

                let moved estimate =
                    distance (matrix (estimate profile [| 0..199 |])) (matrix (estimate spiked [| 0..199 |]))

                expectNear 0.05 0.0 (moved Covariance.robust) "The robust estimate"
                Expect.isGreaterThan (moved Covariance.sample) 3.0 "The sample covariance"
            }

            test "a wrong call is refused" {
                Covariance.robust profile [| 0..7 |]
                |> expectError ErrorKind.TooFewCells [ "at least 9" ]

                Covariance.loaded (Some -1.0) profile [| 0..7 |]
                |> expectError ErrorKind.InvalidOption [ "loading is -1" ]

                Covariance.forwardBackward profile [||]
                |> expectError ErrorKind.TooFewCells [ "no cells" ]
            }
        ]
