/// The paper's estimates as whole covariance matrices, one layout at a time.
module RadarClutter.Paper.Checks.Models

open System.Numerics
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Paper.Checks.Gaussian

/// The log-density of a window whose groups of cells have these covariances.
let logLikelihood (sample: Sample) (groups: (int list * Matrix<Complex>) list) =
    groups
    |> List.sumBy (fun (cells, covariance) -> logDensity covariance (Sample.columns sample cells))

/// Model 2's σ², and each group's eigenvalues μ_i / K with their eigenvectors.
let spectra (sample: Sample) (groups: int list list) =
    let solved =
        [
            for cells in groups -> eigen (scatter (Sample.columns sample cells) / real (float cells.Length))
        ]

    let residual =
        List.zip groups solved
        |> List.sumBy (fun (cells, (powers, _)) -> float cells.Length * Array.sum powers[sample.Rank ..])

    residual
    / float (List.sumBy List.length groups * (sample.Cells.RowCount - sample.Rank)),
    solved

/// Whether one of Model 2's clutter eigenvalues is cut off at zero.
let isClipped (sample: Sample) (groups: int list list) =
    let noise, solved = spectra sample groups
    solved |> List.exists (fun (powers, _) -> powers[sample.Rank - 1] < noise)

/// Model 2's covariance for each group, given the noise power.
let model2At (noise: float) (sample: Sample) (groups: int list list) =
    snd (spectra sample groups)
    |> List.map (fun (powers, vectors) ->
        powers
        |> Array.mapi (fun i power -> if i < sample.Rank then max power noise else noise)
        |> inBasis vectors)
    |> List.zip groups

let model2 (sample: Sample) (groups: int list list) =
    model2At (fst (spectra sample groups)) sample groups

/// The appendix's ξ_k, as columns.
let unitCells (sample: Sample) = sample.Cells.NormalizeColumns 2.0

/// The appendix's d̂.
let meanDirection (sample: Sample) =
    (unitCells sample).RowSums().Normalize 2.0

/// The one matrix that differs from I by rank 1, is unitary and takes e_1 to ±d̂, with the sign that moves e_1 further.
let basis (sample: Sample) =
    let direction = meanDirection sample
    let first = (identity direction.Count).Column 0
    let move = (if direction[0].Real >= 0.0 then -direction else direction) - first

    identity direction.Count
    + move.OuterProduct(move.Conjugate()) / Complex.Conjugate move[0]

/// Model 1's problem for a group of cells in some basis, with σ² and λ from the cells under test.
let gainProblem (sample: Sample) (basis: Matrix<Complex>) (floor: float) (cells: int list) =
    let noise, solved = spectra sample [ Sample.cut sample ]

    let projected =
        scatter (basis.ConjugateTransposeThisAndMultiply(Sample.columns sample cells))

    {
        Noise = noise
        Eigenvalues = Array.init sample.Rank (fun i -> (fst solved.Head)[i] - noise)
        Powers = Array.init sample.Rank (fun i -> projected[i, i].Real / float cells.Length)
        Floor = floor
    }

/// Model 1's covariance: σ²I + Û diag(γ_i λ_i) Û†.
let model1Covariance (basis: Matrix<Complex>) (problem: GainProblem) (gains: float[]) =
    Array.init basis.RowCount (fun i ->
        problem.Noise
        + (if i < gains.Length then
               gains[i] * problem.Eigenvalues[i]
           else
               0.0))
    |> inBasis basis

/// Model 1's covariance for each group of a layout, after six sweeps.
let model1 (sample: Sample) (basis: Matrix<Complex>) (floor: float) (own: int list) (foreign: int list list) =
    let fitted gains cells =
        let problem = gainProblem sample basis floor cells
        cells, model1Covariance basis problem (gains problem)

    fitted (fun _ -> Array.create sample.Rank 1.0) own
    :: List.map (fitted (Gains.cycle Gains.slope 6)) foreign
