/// The one table of the words that results, the command and saved maps use. Scripts and files depend on them: add at
/// the end, and never rename.
module internal RadarClutter.Core.Names

/// Every hypothesis with its name, in the order of the union's cases.
let hypotheses: (Hypothesis * string)[] =
    [|
        Hypothesis.Homogeneous, "homogeneous"
        Hypothesis.PartiallyHomogeneous, "partially-homogeneous"
        Hypothesis.Heterogeneous, "heterogeneous"
        Hypothesis.OneEdge, "one-edge"
        Hypothesis.TwoEdges, "two-edges"
        Hypothesis.HeterogeneousEdge, "heterogeneous-edge"
    |]

/// In the order of the union's cases.
let variations: string[] = [| "power"; "directional"; "arbitrary" |]

/// In the order of the union's cases.
let structures: string[] =
    [| "hermitian"; "persymmetric"; "symmetric"; "centrosymmetric" |]

let ofStructure (structure: CovarianceStructure) : string =
    structures[(if structure.IsMirrored then 1 else 0) + (if structure.IsReal then 2 else 0)]

let ofHypothesis (hypothesis: Hypothesis) : string =
    // A plain loop: FSharp.Core's generic searches are compiled at every start of the command.
    let mutable index = 0

    while not ((fst hypotheses[index]).Equals hypothesis) do
        index <- index + 1

    snd hypotheses[index]

let ofCriterion (criterion: Criterion) : string =
    match criterion with
    | Criterion.Aic -> "AIC"
    | Criterion.Gic rho -> System.FormattableString.Invariant $"GIC{rho}"
    | Criterion.Bic -> "BIC"
