/// The paper's estimate of the clutter's rank, for both models (section III-C).
module RadarClutter.Core.Paper.RankRule

open RadarClutter.Core

/// The score of Model 2's homogeneous fit at one rank.
let score (criterion: Criterion) (window: ReferenceWindow) (rank: int) : float =
    (Model2.estimate window rank Model2.Hypothesis.Homogeneous).LogLikelihood
    |> Criteria.score criterion window (Model2.parameterCount window.Channels rank Model2.Hypothesis.Homogeneous)

/// r̂: the rank with the least score. The paper reports BIC, and a `Classifier` always uses it.
let estimate (criterion: Criterion) (window: ReferenceWindow) : int =
    [ 1 .. window.LargestRank ] |> List.minBy (score criterion window)
