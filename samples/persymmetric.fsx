// A hypothesis of your own, scored against the paper's by BIC. Run it with: dotnet fsi samples/persymmetric.fsx
#r "nuget: RadarClutter.Core"

open System.Numerics
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Paper

let rank, trials = 3, 20

/// All cells share one covariance with C = J conj(C) J, as a calibrated linear array gives. Its estimate is Model 2's on
/// the mean of S and J conj(S) J. It is a real matrix in another basis, so it has fewer parameters.
let persymmetricScore (window: ReferenceWindow) =
    let z = window.Columns window.Cells
    let mirrored = z.MapIndexed(fun i k _ -> Complex.Conjugate z[z.RowCount - 1 - i, k])
    let both = Spectrum.ofCells (z.Append mirrored / Complex(sqrt 2.0, 0.0))
    let h = Model2.logLikelihood rank [ { both with Cells = z.ColumnCount } ]
    Criteria.score Criterion.Bic window (rank * (2 * window.Channels - rank + 1) / 2 + 1) h

let paperScore (window: ReferenceWindow) hypothesis =
    (Model2.estimate window rank hypothesis).LogLikelihood
    |> Criteria.score Criterion.Bic window (Model2.parameterCount window.Channels rank hypothesis)

/// The hypothesis that wins on one of the paper's homogeneous windows, when its first channel has a phase error.
let winner degrees trial =
    let turn = Complex.FromPolarCoordinates(1.0, System.Double.DegreesToRadians degrees)
    let drawn = Scenario.simulate 1L trial Scenario.paper

    let window =
        drawn
        |> Result.map (fun z -> Array2D.init 9 40 (fun i k -> z.Snapshot(k)[i] * if i = 0 then turn else Complex.One))
        |> Result.bind (Profile.ofArray 0)
        |> Result.bind (ReferenceWindow.ofProfile 16 0 { Start = 16; End = 24 })
        |> Result.defaultWith (fun error -> failwith error.Message)

    let best = Model2.classify Criterion.Bic window rank
    let wins = persymmetricScore window < paperScore window best
    if wins then "Persymmetric" else string best

printfn "phase error  Persymmetric  Homogeneous  (share of %d windows)" trials

for degrees in [ 0.0; 6.0; 8.0; 12.0 ] do
    let winners = Array.Parallel.init trials (winner degrees)

    let share name =
        winners |> Array.averageBy (fun won -> if won = name then 1.0 else 0.0)

    printfn "%3.0f degrees  %12.2f  %11.2f" degrees (share "Persymmetric") (share "Homogeneous")
