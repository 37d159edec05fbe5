namespace RadarClutter.Core

#nowarn "9"

open LaneOperators

open System
open System.Runtime.Intrinsics

/// What Model 1 holds fixed while it fits the gains of a region.
[<Struct; NoEquality; NoComparison>]
type internal GainProblem =
    {
        /// σ².
        NoisePower: float
        /// λ_1 ≥ … ≥ λ_r ≥ 0.
        Eigenvalues: float[]
        GainFloor: float
        Sweeps: int
    }

/// Model 1's cyclic procedure. The ordered gains are written γ_i = floor + Σ_{j≥i} τ_j with every τ_j ≥ 0. From γ = 1,
/// each sweep sets τ_1, …, τ_r in turn to their best values. Regions are independent, so each takes one SIMD lane.
module internal CyclicProcedure =
    /// The largest rank for which the polynomials of `CyclicStep` stay in range.
    [<Literal>]
    let MaxRank: int = 256

    /// Writes γ from τ.
    let inline private gainsOf<'V when Lanes<'V>>
        (problem: inref<GainProblem>)
        (taus: nativeptr<'V>)
        (gains: nativeptr<'V>)
        : unit =
        let mutable gain = 'V.All problem.GainFloor

        for i in problem.Eigenvalues.Length - 1 .. -1 .. 0 do
            gain <- gain + get taus i
            put gains i gain

    /// Sets τ_h, and returns the mask of the lanes where it moved. `ideal` holds each direction's own best gain.
    let private step<'V when Lanes<'V>>
        (problem: inref<GainProblem>)
        (ratios: nativeptr<float>)
        (ideal: nativeptr<'V>)
        (taus: nativeptr<'V>)
        (work: nativeptr<'V>)
        (h: int)
        (count: int)
        : 'V =
        let rank = problem.Eigenvalues.Length
        let previous = get taus h
        let offsets, peaks = work, work +> rank
        let mutable nearest = 'V.All infinity
        put taus h ('V.All 0.0)
        gainsOf &problem taus peaks

        for i in 0 .. count - 1 do
            put offsets i (get peaks i + 'V.All(get ratios i))
            put peaks i (get ideal i - get peaks i)
            nearest <- 'V.Min(nearest, get offsets i)

        let terms: CyclicStep.Terms<'V> =
            {
                Offsets = offsets
                Peaks = peaks
                Count = count
                Nearest = nearest
                Work = work +> 2 * rank
            }

        if count > 0 then
            put taus h (CyclicStep.best &terms previous)

        'V.Less(nearest * 'V.All 1e-15, 'V.Abs(get taus h - previous))

    /// From each region's mean power S(i,i)/K along each direction, writes its τ, its γ, and by how much they raise the
    /// log-likelihood of one of its cells above γ = 1. Regions come in blocks of one register, each with r registers.
    let runOn<'V when Lanes<'V>>
        (problem: GainProblem)
        (blocks: int)
        (powers: nativeptr<'V>)
        (taus: nativeptr<'V>)
        (gains: nativeptr<'V>)
        (rises: nativeptr<'V>)
        : unit =
        use frame = Frame.Open()
        let rank = problem.Eigenvalues.Length
        let noise = 'V.All problem.NoisePower
        let ratios = frame.Take<float> rank
        let ideal = frame.Take<'V> rank
        let work = frame.Take<'V>(6 * rank + 2)
        // A direction without clutter does not feel its gain.
        let mutable felt = 0

        while felt < rank && problem.Eigenvalues[felt] > 0.0 do
            put ratios felt (problem.NoisePower / problem.Eigenvalues[felt])
            felt <- felt + 1

        for block in 0 .. blocks - 1 do
            let powers, taus, gains =
                powers +> rank * block, taus +> rank * block, gains +> rank * block

            for i in 0 .. felt - 1 do
                put ideal i ((get powers i - noise) / 'V.All problem.Eigenvalues[i])

            for h in 0 .. rank - 1 do
                put taus h ('V.All(if h = rank - 1 then 1.0 - problem.GainFloor else 0.0))

            let mutable left = problem.Sweeps

            while left > 0 do
                Cancellation.Check()
                let mutable moved = 'V.All 0.0

                for h in 0 .. rank - 1 do
                    moved <- moved ||| step &problem ratios ideal taus work h (min (h + 1) felt)

                left <- if 'V.Any moved then left - 1 else 0

            gainsOf &problem taus gains
            let mutable rise = 'V.All 0.0

            for i in 0 .. felt - 1 do
                let eigenvalue = 'V.All problem.Eigenvalues[i]
                let plain = noise + eigenvalue
                let ratio = plain / (noise + get gains i * eigenvalue)
                rise <- rise + 'V.Log ratio + get powers i / plain * ('V.All 1.0 - ratio)

            put rises block rise

    /// The regions in one block.
    let lanes () : int =
        if Vector512.IsHardwareAccelerated then
            Vector512<float>.Count
        else
            Numerics.Vector<float>.Count

    /// `runOn`, with the widest registers that the processor accelerates.
    let run
        (problem: GainProblem)
        (blocks: int)
        (powers: nativeptr<float>)
        (taus: nativeptr<float>)
        (gains: nativeptr<float>)
        (rises: nativeptr<float>)
        : unit =
        if Vector512.IsHardwareAccelerated then
            runOn<WideLanes> problem blocks (recast powers) (recast taus) (recast gains) (recast rises)
        else
            runOn<NativeLanes> problem blocks (recast powers) (recast taus) (recast gains) (recast rises)
