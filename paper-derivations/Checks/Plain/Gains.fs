namespace RadarClutter.Paper.Checks

/// The fit of one region's gains in Model 1, for one cell of the region.
type GainProblem =
    {
        /// σ².
        Noise: float
        /// λ_i.
        Eigenvalues: float[]
        /// S(i,i) / K.
        Powers: float[]
        Floor: float
    }

/// The cyclic procedure, with roots found by a scan and bisection.
module Gains =
    let ofTaus (problem: GainProblem) (taus: float[]) =
        Array.scanBack (+) taus problem.Floor |> Array.take taus.Length

    /// The τ at which every gain is 1.
    let start (problem: GainProblem) =
        Array.zeroCreate problem.Powers.Length
        |> Array.updateAt (problem.Powers.Length - 1) (1.0 - problem.Floor)

    /// Ψ / K.
    let objective (problem: GainProblem) (gains: float[]) =
        gains
        |> Array.mapi (fun i gain ->
            let variance = problem.Noise + gain * problem.Eigenvalues[i]
            -log variance - problem.Powers[i] / variance)
        |> Array.sum

    /// How far some gains raise Ψ / K above its value at gains of 1.
    let rise (problem: GainProblem) (gains: float[]) =
        objective problem gains - objective problem (Array.map (fun _ -> 1.0) gains)

    let private weightedSlope (weight: float -> float) (problem: GainProblem) (taus: float[]) (h: int) =
        let gains = ofTaus problem taus

        Array.init (h + 1) (fun i ->
            let variance = problem.Noise + gains[i] * problem.Eigenvalues[i]
            weight problem.Eigenvalues[i] * (problem.Powers[i] / variance - 1.0) / variance)
        |> Array.sum

    /// ∂(Ψ / K) / ∂τ_h, with h from 0.
    let slope = weightedSlope id

    /// The same without λ_i, as the paper's equation has it.
    let printedSlope = weightedSlope (fun _ -> 1.0)

    let private bisect (f: float -> float) (low: float, high: float) =
        let falls = f low > 0.0

        let halve (low, high) _ =
            let middle = (low + high) / 2.0

            if (f middle > 0.0) = falls then
                middle, high
            else
                low, middle

        List.fold halve (low, high) [ 1..50 ] |> fst

    /// The positive τ_h at which a slope vanishes. Past the largest S(i,i) / (K λ_i) every term is negative.
    let roots slope (problem: GainProblem) (taus: float[]) (h: int) =
        let f tau =
            slope problem (Array.updateAt h tau taus) h

        let last = Array.map2 (/) problem.Powers problem.Eigenvalues |> Array.max

        0.0 :: [ for step in -100 .. 0 -> last * 1.2 ** float step ]
        |> List.map (fun tau -> tau, f tau > 0.0)
        |> List.pairwise
        |> List.filter (fun ((_, before), (_, after)) -> before <> after)
        |> List.map (fun ((low, _), (high, _)) -> bisect f (low, high))

    /// The gains after some sweeps, in which each τ_h in turn becomes the best of zero and the slope's positive roots.
    let cycle slope (sweeps: int) (problem: GainProblem) =
        let step taus h =
            0.0 :: roots slope problem taus h
            |> List.map (fun tau -> Array.updateAt h tau taus)
            |> List.maxBy (ofTaus problem >> objective problem)

        List.replicate sweeps [ 0 .. problem.Powers.Length - 1 ]
        |> List.concat
        |> List.fold step (start problem)
        |> ofTaus problem
