namespace RadarClutter.Core

open System
open System.Runtime.Intrinsics
open RadarClutter.Model

/// Log powers along range.
[<Struct; NoEquality; NoComparison>]
type internal PowerSeries =
    {
        Values: Scratch<float>
        /// The range index of each, ascending.
        Cells: Scratch<int>
        /// The cells from one value to the next where none is missing.
        Spacing: int
        /// The cell at that end of the profile where the trend is higher, and the cell at its other end.
        StrongEnd: int
        WeakEnd: int
        /// The variance of a tilt and of a bow over the whole profile, which the gentle ramp may have besides its own.
        Bow: float
    }

    member this.Count: int = this.Values.Length

    /// The cells from end to end. The few more keep a very short profile from bending freely.
    member this.Extent: float = 20.0 + float (abs (this.StrongEnd - this.WeakEnd))

    static member Of(values: Scratch<float>, cells: Scratch<int>, spacing: int, bow: float) : PowerSeries =
        {
            Values = values
            Cells = cells
            Spacing = spacing
            StrongEnd = cells[0]
            WeakEnd = cells[cells.Length - 1]
            Bow = bow
        }

/// A number for each of `LevelModel.trends`: none, the gentle ramp, decay, and the wandering level.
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
/// test of `LevelModel.stepEvidence` at every place (de Jong and Penzer's shocks), under all kinds of trend at once.
module internal Trend =
    let private perTrend (value: LevelModel.Trend -> float) : PerTrend =
        Vector256.Create<float>(LevelModel.trends |> List.map value |> List.toArray)

    let private charges: PerTrend = perTrend _.Charge
    let private firstSlopes: PerTrend = perTrend _.FirstSlope
    let private bendings: PerTrend = perTrend _.Bending
    let private endBendings: PerTrend = perTrend _.EndBending
    let private endOffsets: PerTrend = perTrend _.EndOffset

    let private atBothEnds: PerTrend =
        perTrend (fun trend -> if trend.BendsAtBothEnds then 1.0 else 0.0)

    /// The lane of the gentle ramp.
    [<Literal>]
    let private Ramp: int = 1

    /// For clutter that is known to be level.
    let private noTrend: PerTrend = Vector256.Create(0.0, 1e30, 1e30, 1e30)

    /// About how many numbers a kind of trend fits to so many cells.
    let freedom (kind: int) (cells: int) : float =
        match kind with
        | 0 -> 0.0
        | 1 -> 1.0 + float cells / 1000.0
        | 2 -> 3.0 + float cells / 1000.0
        | _ -> 4.0 + float cells / 200.0

    let private firstSlope (series: PowerSeries) : PerTrend =
        firstSlopes + PerTrend.Zero.WithElement(Ramp, series.Bow / pown series.Extent 2)

    /// What every cell adds to the slope's variance.
    let private evenBending (series: PowerSeries) : PerTrend =
        bendings + PerTrend.Zero.WithElement(Ramp, series.Bow / pown series.Extent 3)

    /// What one cell adds besides, for being near an end.
    let inline private endBending (series: inref<PowerSeries>) (cell: int) : PerTrend =
        let distance = abs (cell - series.StrongEnd)
        let nearer = min 0 (abs (cell - series.WeakEnd) - distance)

        let range =
            endOffsets + Vector256.Create(float distance) + atBothEnds * float nearer

        endBendings / (range * range * range)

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
        let zero, white, bending =
            PerTrend.Zero, Vector256.Create texture.White, evenBending series

        let mutable level = Vector256.Create series.Values[0]
        let mutable slope = zero
        let mutable swell = zero
        // The covariance of level (l), slope (s) and texture (t).
        let mutable ll = Vector256.Create LevelModel.StepVariance
        let mutable ls = zero
        let mutable lt = zero
        let mutable ss = firstSlope series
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
                    + Vector256.Create(if steps[k] then LevelModel.StepVariance else 0.0)

                ls <- moved
                lt <- (lt + st * gap) * phi
                ss <- ss + (bending + endBending &series series.Cells[k]) * gap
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

    /// The series with its strong end where a fit's gentle ramp is higher.
    let anchored (series: PowerSeries) (fit: TrendFit) : PowerSeries =
        let inline riseFrom (k: int) =
            fit.Smoothed[k].SlopeScore[Ramp]
            * float (series.Cells[series.Count - 1] - series.Cells[k])

        let bending = (evenBending series)[Ramp] * float series.Spacing
        let mutable rise = (firstSlope series)[Ramp] * riseFrom 0

        for k in 1 .. series.Count - 1 do
            rise <- rise + bending * riseFrom k

        if (rise > 0.0) = (series.StrongEnd < series.WeakEnd) then
            { series with
                StrongEnd = series.WeakEnd
                WeakEnd = series.StrongEnd
            }
        else
            series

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
        let kind, bending = fit.Best, evenBending series

        let mutable level =
            series.Values[0] + LevelModel.StepVariance * fit.Smoothed[0].Score[kind]

        let mutable slope = (firstSlope series)[kind] * fit.Smoothed[0].SlopeScore[kind]
        target[0] <- level

        for k in 1 .. series.Count - 1 do
            let here = &fit.Smoothed[k]

            if kind > 0 then
                let gap = float (series.Cells[k] - series.Cells[k - 1])
                level <- level + slope * gap

                slope <-
                    slope
                    + ((bending + endBending &series series.Cells[k]) * here.SlopeScore)[kind] * gap

            if steps[k] then
                level <- level + LevelModel.StepVariance * here.Score[kind]

            target[k] <- level
