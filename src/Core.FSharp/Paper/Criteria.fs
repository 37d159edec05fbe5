/// The paper's rules for choosing a hypothesis (section III).
module RadarClutter.Core.Paper.Criteria

open RadarClutter.Core

/// κ: what one parameter adds to a score, in a window of K_P + K_S cells.
let charge (channels: int) (cells: int) (criterion: Criterion) : float =
    Argument.within (nameof channels) 1 System.Int32.MaxValue channels
    Argument.within (nameof cells) 1 System.Int32.MaxValue cells
    Argument.passes (nameof criterion) (Options.checkCriterion criterion)

    match criterion with
    | Criterion.Aic -> 2.0
    | Criterion.Gic rho -> 1.0 + rho
    | Criterion.Bic -> log (2.0 * float channels * float cells)

/// −2h + κϱ, for a hypothesis of ϱ parameters with the log-likelihood h. The least wins.
let score (criterion: Criterion) (window: ReferenceWindow) (parameters: int) (logLikelihood: float) : float =
    -2.0 * logLikelihood
    + charge window.Channels window.Cells.Length criterion * float parameters
