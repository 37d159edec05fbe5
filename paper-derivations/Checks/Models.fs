/// The two models of `Paper` in one shape, so that a law is stated once for both, and the comparisons that laws use.
module RadarClutter.Paper.Checks.Models

open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Paper
open RadarClutter.Core.Tests

/// One hypothesis of one model, on one window.
[<NoEquality; NoComparison>]
type Candidate =
    {
        Name: Hypothesis
        Parameters: int
        Splits: int list list
        GroupingAt: int list -> Grouping
        FitAt: int list -> Fit
        Estimate: unit -> Fit
    }

let withFloor (floor: float) =
    { Options.model1 with
        GainFloor = floor
    }

let model1 (floor: float) (sample: Sample) =
    let window, rank = sample.Window, sample.Rank

    [
        for hypothesis in Model1.hypotheses ->
            {
                Name = Model1.reported hypothesis
                Parameters = Model1.parameterCount window.Channels rank hypothesis
                Splits = Model1.splits window rank hypothesis
                GroupingAt = Model1.grouping window rank hypothesis
                FitAt = Model1.fitAt (withFloor floor) window rank hypothesis
                Estimate = fun () -> Model1.estimate (withFloor floor) window rank hypothesis
            }
    ]

let model2 (sample: Sample) =
    let window, rank = sample.Window, sample.Rank

    [
        for hypothesis in Model2.hypotheses ->
            {
                Name = Model2.reported hypothesis
                Parameters = Model2.parameterCount window.Channels rank hypothesis
                Splits = Model2.splits window rank hypothesis
                GroupingAt = Model2.grouping window rank hypothesis
                FitAt = Model2.fitAt window rank hypothesis
                Estimate = fun () -> Model2.estimate window rank hypothesis
            }
    ]

/// h_0, h_1 and so on.
let logLikelihoods (model: Candidate list) =
    [ for candidate in model -> candidate.Estimate().LogLikelihood ]

/// The fit of any hypothesis at any of its splits.
let anyFit (random: System.Random) (model: Candidate list) =
    let candidate = List.randomChoiceWith random model
    candidate.FitAt(List.randomChoiceWith random candidate.Splits)

/// Each group's cells, with its estimated covariance.
let covariances (fit: Fit) =
    [ for group in fit.Groups -> group.Cells, Fit.covariance fit.NoisePower group ]

/// The log-density of a window whose groups of cells have these covariances, from the definition.
let density (sample: Sample) (groups: (int list * Matrix<Complex>) list) =
    groups
    |> List.sumBy (fun (cells, covariance) -> Gaussian.logDensity covariance (Sample.columns sample cells))

/// Whether one of Model 2's clutter eigenvalues is cut off at zero.
let isClipped (fit: Fit) =
    fit.Groups |> List.exists (fun group -> Array.last group.Eigenvalues <= 0.0)

/// What rounding may do to a figure of this size.
let slack (size: float) = 1e-7 * (1.0 + abs size)

let expectClose (expected: float) (actual: float) what =
    expectNear (slack expected) expected actual what

let expectAtMost (limit: float) (actual: float) what =
    Expect.isLessThanOrEqual actual (limit + slack limit) what
