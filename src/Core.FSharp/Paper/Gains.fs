namespace RadarClutter.Core.Paper

open RadarClutter.Core

/// All that Model 1 holds fixed while it fits the gains of one foreign group (section III-A).
type GainProblem =
    {
        /// σ̂².
        NoisePower: float
        /// λ̂_1 ≥ … ≥ λ̂_r ≥ 0.
        Eigenvalues: float[]
        /// S(i,i) / K: the group's mean power along each of the first r columns of Û.
        Powers: float[]
        /// The least gain, from 0 to 1. The paper has 0: see erratum 2.
        GainFloor: float
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// Model 1's ordered gains, by the paper's cyclic procedure (section III-A). Indices count from 0.
module Gains =
    let private check (problem: GainProblem) (name: string) (values: float[]) : unit =
        let rank = problem.Eigenvalues.Length
        Argument.within "number of eigenvalues" 1 Limits.maxChannels rank
        Argument.positive "problem.NoisePower" problem.NoisePower
        Argument.sizes "problem.Eigenvalues" rank problem.Eigenvalues
        Argument.sizes "problem.Powers" rank problem.Powers
        Argument.passes "problem.GainFloor" (Options.within "The gain floor" 0.0 1.0 problem.GainFloor)
        Argument.sizes name rank values

    /// γ_i = floor + Σ_{j≥i} τ_j. The gains are in order exactly when no τ is negative.
    let ofTaus (problem: GainProblem) (taus: float[]) : float[] =
        check problem (nameof taus) taus
        Array.scanBack (+) taus problem.GainFloor |> Array.take taus.Length

    /// d_i = σ̂² + γ_i λ̂_i.
    let private variance (problem: GainProblem) (gains: float[]) (i: int) : float =
        problem.NoisePower + gains[i] * problem.Eigenvalues[i]

    /// The terms of one cell's log-likelihood that depend on the gains: −Σ_i (ln d_i + s_i / d_i).
    let objective (problem: GainProblem) (gains: float[]) : float =
        check problem (nameof gains) gains

        Array.init gains.Length (fun i ->
            let d = variance problem gains i
            -log d - problem.Powers[i] / d)
        |> Array.sum

    /// The objective's derivative in τ_h: Σ_{i≤h} λ̂_i (s_i / d_i² − 1 / d_i). The paper's stationarity equation lacks
    /// the λ̂_i: see erratum 1.
    let slope (problem: GainProblem) (taus: float[]) (h: int) : float =
        let gains = ofTaus problem taus
        Argument.within (nameof h) 0 (taus.Length - 1) h

        Array.init (h + 1) (fun i ->
            let d = variance problem gains i
            problem.Eigenvalues[i] / d * (problem.Powers[i] / d - 1.0))
        |> Array.sum

    [<TailCall>]
    let rec private bisect (f: float -> float) (low: float) (high: float) : float =
        let middle = (low + high) / 2.0

        if high - low <= 1e-15 * high || middle <= low then
            middle
        elif (f middle > 0.0) = (f low > 0.0) then
            bisect f middle high
        else
            bisect f low middle

    /// The positive roots of a slope in τ_h, from its changes of sign on a geometric grid. Past the largest s_i / λ̂_i
    /// every term is negative.
    let private roots (problem: GainProblem) (slope: float -> float) : float list =
        let last =
            Array.map2
                (fun s lambda -> if lambda > 0.0 then 2.0 * s / lambda else 0.0)
                problem.Powers
                problem.Eigenvalues
            |> Array.max

        0.0 :: [ for step in 300..-1..0 -> last * 0.9 ** float step ]
        |> List.map (fun tau -> tau, slope tau > 0.0)
        |> List.pairwise
        |> List.filter (fun ((_, before), (_, after)) -> before <> after)
        |> List.map (fun ((low, _), (high, _)) -> bisect slope low high)

    /// One step of the procedure: τ_h becomes the likeliest of 0 and the positive roots of a stationarity equation,
    /// which is `slope` unless you want to try the printed one.
    let step
        (equation: GainProblem -> float[] -> int -> float)
        (problem: GainProblem)
        (taus: float[])
        (h: int)
        : float[] =
        check problem (nameof taus) taus
        Argument.within (nameof h) 0 (taus.Length - 1) h

        0.0 :: roots problem (fun tau -> equation problem (Array.updateAt h tau taus) h)
        |> List.map (fun tau -> Array.updateAt h tau taus)
        |> List.maxBy (ofTaus problem >> objective problem)

    /// The τ at which every gain is 1. The paper names no starting point.
    let start (problem: GainProblem) : float[] =
        check problem (nameof problem) problem.Powers
        let rank = problem.Eigenvalues.Length
        Array.init rank (fun h -> if h = rank - 1 then 1.0 - problem.GainFloor else 0.0)

    /// γ̂ after n_max sweeps, each of which takes a step in τ_1, …, τ_r in turn.
    let estimate (sweeps: int) (problem: GainProblem) : float[] =
        Argument.within (nameof sweeps) 1 10000 sweeps

        List.replicate sweeps [ 0 .. problem.Eigenvalues.Length - 1 ]
        |> List.concat
        |> List.fold (step slope problem) (start problem)
        |> ofTaus problem
