namespace RadarClutter.Core

open System
open System.Runtime.Intrinsics

/// Log powers along range.
[<Struct; NoEquality; NoComparison>]
type internal PowerSeries =
    {
        Values: Scratch<float>
        /// The range index of each, ascending.
        Cells: Scratch<int>
        /// The cells from one value to the next where none is missing.
        Spacing: int
    }

    member this.Count: int = this.Values.Length

/// A number for each of the four kinds of trend: none, a gentle ramp, range decay, and a wandering level.
type internal PerTrend = Vector256<float>

/// What the smoother knows at one value.
[<Struct; NoEquality; NoComparison>]
type internal Smoothed =
    {
        mutable LevelGain: PerTrend
        mutable SlopeGain: PerTrend
        mutable TextureGain: PerTrend
        /// The innovation over its variance, and one over that variance.
        mutable Surprise: PerTrend
        mutable Precision: PerTrend
        /// The score for a step before this value, and its variance.
        mutable Score: PerTrend
        mutable Information: PerTrend
        /// The score for a change of slope before it.
        mutable SlopeScore: PerTrend
    }

/// A series explained as steps at given places, a smooth trend and texture.
[<Struct; NoEquality; NoComparison>]
type internal TrendFit =
    {
        Smoothed: Scratch<Smoothed>
        /// Twice the log-likelihood of each kind of trend less its charge, over that of the best.
        Merits: PerTrend
        Best: int
    }

/// A Kalman smoother whose state is a level, its slope and the texture. One pass gives the generalised least-squares
/// test for a step at every place (de Jong and Penzer's shocks), under all kinds of trend at once.
module internal Trend =
    /// The variance of a step in nepers, which leaves its size free.
    [<Literal>]
    let StepVariance: float = 100.0

    /// What each kind must gain in twice the log-likelihood. A higher charge finds fainter steps, and cuts more ramps.
    let private charges: PerTrend = Vector256.Create(0.0, 2.0, 3.0, 6.0)

    /// For clutter that is known to be level.
    let private noTrend: PerTrend = Vector256.Create(0.0, 1e30, 1e30, 1e30)

    /// About how many numbers a kind of trend fits to so many cells.
    let freedom (kind: int) (cells: int) : float =
        match kind with
        | 0 -> 0.0
        | 1 -> 1.0 + float cells / 1000.0
        | 2 -> 3.0 + float cells / 1000.0
        | _ -> 4.0 + float cells / 200.0

    /// The variance of the slope at the first cell, in nepers a cell.
    let private firstSlope: PerTrend = Vector256.Create(0.0, 4e-6, 4e-3, 3e-2)

    /// What one cell adds to the slope's variance, this far from the first. A power law's slope changes with the
    /// inverse square of range, whatever its exponent, so the later kinds bend most at the start.
    let private bending (distance: int) : PerTrend =
        let range = Vector256.Create(1.0, 1.0, 20.0, 8.0) + Vector256.Create(float distance)

        Vector256.Create(0.0, 4e-9, 2e-9, 1e-6)
        + Vector256.Create(0.0, 0.0, 5.0, 15.0) / (range * range * range)

    let inline private persistence (series: inref<PowerSeries>) (texture: inref<Texture>) (gap: int) : float =
        if gap = series.Spacing then
            texture.Persistence
        else
            Math.Pow(texture.Persistence, float gap / float series.Spacing)

    /// Returns twice the log-likelihood.
    let private filter
        (series: PowerSeries)
        (texture: Texture)
        (steps: Scratch<bool>)
        (work: Scratch<Smoothed>)
        : PerTrend =
        let zero, white = PerTrend.Zero, Vector256.Create texture.White
        let mutable level = Vector256.Create series.Values[0]
        let mutable slope = zero
        let mutable swell = zero
        // The covariance of level (l), slope (s) and texture (t).
        let mutable ll = Vector256.Create StepVariance
        let mutable ls = zero
        let mutable lt = zero
        let mutable ss = firstSlope
        let mutable st = zero
        let mutable tt = Vector256.Create texture.Correlated
        let mutable cost = zero
        let mutable product = PerTrend.One

        for k in 0 .. series.Count - 1 do
            if k > 0 then
                let cells = series.Cells[k] - series.Cells[k - 1]
                let gap, phi = float cells, persistence &series &texture cells
                level <- level + slope * gap
                swell <- swell * phi
                let moved = ls + ss * gap

                ll <-
                    ll
                    + (ls + moved) * gap
                    + Vector256.Create(if steps[k] then StepVariance else 0.0)

                ls <- moved
                lt <- (lt + st * gap) * phi
                ss <- ss + bending (series.Cells[k] - series.Cells[0]) * gap
                st <- st * phi
                tt <- tt * (phi * phi) + Vector256.Create(texture.Correlated * (1.0 - phi * phi))

            let ml, ms, mt = ll + lt, ls + st, lt + tt
            let variance = ml + mt + white
            let precision = PerTrend.One / variance
            let innovation = Vector256.Create series.Values[k] - level - swell
            let surprise = innovation * precision
            let kl, ks, kt = ml * precision, ms * precision, mt * precision
            let here = &work[k]
            here.LevelGain <- kl
            here.SlopeGain <- ks
            here.TextureGain <- kt
            here.Surprise <- surprise
            here.Precision <- precision
            level <- level + ml * surprise
            slope <- slope + ms * surprise
            swell <- swell + mt * surprise
            ll <- ll - kl * ml
            ls <- ls - kl * ms
            lt <- lt - kl * mt
            ss <- ss - ks * ms
            st <- st - ks * mt
            tt <- tt - kt * mt
            cost <- cost + innovation * surprise
            product <- product * variance

            if k &&& 15 = 15 then
                cost <- cost + Vector256.Log product
                product <- PerTrend.One

                if k &&& 4095 = 4095 then
                    Cancellation.Check()

        -(cost + Vector256.Log product)

    let private smooth (series: PowerSeries) (texture: Texture) (work: Scratch<Smoothed>) : unit =
        let zero = PerTrend.Zero
        // The scores of level, slope and texture, and their covariance.
        let mutable rl = zero
        let mutable rs = zero
        let mutable rt = zero
        let mutable ll = zero
        let mutable ls = zero
        let mutable lt = zero
        let mutable ss = zero
        let mutable st = zero
        let mutable tt = zero

        for k in series.Count - 1 .. -1 .. 0 do
            let here = &work[k]
            let kl, ks, kt = here.LevelGain, here.SlopeGain, here.TextureGain
            let error = here.Surprise - (kl * rl + ks * rs + kt * rt)
            let hl = ll * kl + ls * ks + lt * kt
            let hs = ls * kl + ss * ks + st * kt
            let ht = lt * kl + st * ks + tt * kt
            let variance = (here.Precision + kl * hl) + (ks * hs + kt * ht)
            rl <- rl + error
            rt <- rt + error
            ll <- (ll - hl - hl) + variance
            ls <- ls - hs
            lt <- (lt - hl - ht) + variance
            st <- st - hs
            tt <- (tt - ht - ht) + variance
            here.Score <- rl
            here.Information <- ll
            here.SlopeScore <- rs

            if k > 0 then
                let cells = series.Cells[k] - series.Cells[k - 1]
                let gap, phi = float cells, persistence &series &texture cells
                rs <- rs + rl * gap
                rt <- rt * phi
                let moved = ls + ll * gap
                ss <- ss + (ls + moved) * gap
                ls <- moved
                st <- (st + lt * gap) * phi
                lt <- lt * phi
                tt <- tt * (phi * phi)

    /// The greatest of the four numbers.
    let inline greatest (values: PerTrend) : float =
        let halves = Vector128.MaxNative(values.GetLower(), values.GetUpper())
        Double.MaxNative(halves[0], halves[1])

    /// Fits a series that steps before each marked value. `work` has room for each value, and holds the result.
    let fit
        (isLevel: bool)
        (series: PowerSeries)
        (texture: Texture)
        (steps: Scratch<bool>)
        (work: Scratch<Smoothed>)
        : TrendFit =
        let merits =
            filter series texture steps work - (if isLevel then noTrend else charges)

        smooth series texture work
        Cancellation.Check()
        let most = greatest merits
        let mutable best = 0

        for kind in 3..-1..0 do
            best <- if merits[kind] = most then kind else best

        {
            Smoothed = work
            Merits = merits - Vector256.Create most
            Best = best
        }

    /// Writes the level under each value, steps and all, for the best kind of trend.
    let levels (series: PowerSeries) (steps: Scratch<bool>) (fit: TrendFit) (target: Scratch<float>) : unit =
        let kind, first = fit.Best, series.Cells[0]
        let mutable level = series.Values[0] + StepVariance * fit.Smoothed[0].Score[kind]
        let mutable slope = firstSlope[kind] * fit.Smoothed[0].SlopeScore[kind]
        target[0] <- level

        for k in 1 .. series.Count - 1 do
            let here = &fit.Smoothed[k]

            if kind > 0 then
                let gap = float (series.Cells[k] - series.Cells[k - 1])
                level <- level + slope * gap
                slope <- slope + (bending (series.Cells[k] - first) * here.SlopeScore)[kind] * gap

            if steps[k] then
                level <- level + StepVariance * here.Score[kind]

            target[k] <- level
