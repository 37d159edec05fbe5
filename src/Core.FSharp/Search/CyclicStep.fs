/// One step of Model 1's cyclic procedure, for one region in each lane: the best value t ≥ 0 of one τ_h.
///
/// Direction i ≤ h has the variance σ² + λ_i·γ_i = λ_i(b_i + t), and alone it would be fitted best at t = m_i.
/// The objective is then −K Σ (ln(b_i + t) + (b_i + m_i)/(b_i + t)), and its slope is K Σ (m_i − t)/(b_i + t)².
/// That is the paper's stationarity equation with the factor λ_i that it lacks. It can have several roots, so
/// Descartes' rule of signs first isolates them, and Newton's iteration then finds those that are maxima.
module internal RadarClutter.Core.CyclicStep

#nowarn "9"

open LaneOperators

/// The objective as a function of t.
[<Struct; NoEquality; NoComparison>]
type Terms<'V when 'V: unmanaged> =
    {
        /// b_i.
        Offsets: nativeptr<'V>
        /// m_i.
        Peaks: nativeptr<'V>
        Count: int
        /// The least b_i: distances in t matter relative to this plus t.
        Nearest: 'V
        /// Room for 4·Count + 2 coefficients.
        Work: nativeptr<'V>
    }

let inline private unless<'V when Lanes<'V>> (excluded: 'V) (mask: 'V) : 'V = 'V.Select(excluded, 'V.All 0.0, mask)

let inline private middle<'V when Lanes<'V>> (terms: inref<Terms<'V>>) (low: 'V) (high: 'V) : 'V =
    'V.Sqrt((terms.Nearest + low) * (terms.Nearest + high)) - terms.Nearest

/// The objective at t less that at `from`, over K.
let rise<'V when Lanes<'V>> (terms: inref<Terms<'V>>) (from: 'V) (t: 'V) : 'V =
    let mutable sum = 'V.All 0.0

    for i in 0 .. terms.Count - 1 do
        let b = get terms.Offsets i
        let ratio = (b + from) / (b + t)
        sum <- sum + 'V.Log ratio + (b + get terms.Peaks i) / (b + from) * ('V.All 1.0 - ratio)

    sum

/// Writes the 2·Count coefficients of the slope's numerator as a polynomial in u, where t = (low + high·u)/(1 + u).
/// Returns the mask of the lanes where they may have underflowed.
let private numerator<'V when Lanes<'V>> (terms: inref<Terms<'V>>) (low: 'V) (high: 'V) : 'V =
    let zero = 'V.All 0.0
    let p = terms.Work
    let q = terms.Work +> 2 * terms.Count
    put q 0 ('V.All 1.0)

    for i in 0 .. terms.Count - 1 do
        // Add the fraction (c + du)/(a + u)² to p/q.
        let inverse = 'V.All 1.0 / (get terms.Offsets i + high)
        let a = (get terms.Offsets i + low) * inverse
        let c = (get terms.Peaks i - low) * inverse * inverse
        let d = (get terms.Peaks i - high) * inverse * inverse
        let square, twice = a * a, a + a
        let mutable p1 = zero
        let mutable p2 = zero
        let mutable q1 = zero
        let mutable q2 = zero
        put p (2 * i) zero

        for k in 0 .. 2 * i do
            let p0, q0 = get p k, get q k
            put p k ('V.MulAdd(square, p0, 'V.MulAdd(twice, p1, p2)) + 'V.MulAdd(c, q0, d * q1))
            put q k ('V.MulAdd(square, q0, 'V.MulAdd(twice, q1, q2)))
            p2 <- p1
            p1 <- p0
            q2 <- q1
            q1 <- q0

        put p (2 * i + 1) ('V.MulAdd(d, q1, p2))
        put q (2 * i + 1) ('V.MulAdd(twice, q1, q2))
        put q (2 * i + 2) q1

    'V.Less(get q 0, 'V.All 1e-120)

/// The root between `low`, where the slope is positive, and `high`, where it is not, in the lanes of `wanted`.
/// The slope vanishes where t is the mean of the m_i with weights 1/(b_i + t)², an equation that is nearly linear.
let private root<'V when Lanes<'V>> (terms: inref<Terms<'V>>) (wanted: 'V) (from: 'V) (upTo: 'V) (guess: 'V) : 'V =
    let zero = 'V.All 0.0
    let mutable low = from
    let mutable high = upTo
    let mutable t = 'V.Min('V.Max(guess, low), high)
    let mutable moving = wanted
    let mutable steps = 0

    while 'V.Any moving && steps < 200 do
        let unit = terms.Nearest + t
        let mutable squares = zero
        let mutable cubes = zero
        let mutable slope = zero
        let mutable bend = zero

        for i in 0 .. terms.Count - 1 do
            let weight = unit / (get terms.Offsets i + t)
            let square = weight * weight
            let pull = (get terms.Peaks i - t) * square
            squares <- squares + square
            cubes <- 'V.MulAdd(square, weight, cubes)
            slope <- slope + pull
            bend <- 'V.MulAdd(pull, weight, bend)

        let rising = 'V.Less(zero, slope)
        low <- 'V.Select(rising, t, low)
        high <- 'V.Select(rising, high, t)
        let turn = bend * squares - slope * cubes
        let newton = t + slope * (squares * unit) / (squares * squares * unit + turn + turn)
        let slack = unit * 'V.All 1e-14
        let inside = 'V.Less(low - slack, newton) &&& 'V.Less(newton, high + slack)
        let mutable next = newton
        steps <- steps + 1

        // Halve where Newton's step leaves the bracket, and every other time once it is slow.
        if steps > 10 && steps % 2 = 0 then
            next <- middle &terms low high
        elif 'V.Any(unless inside moving) then
            next <- 'V.Select(inside, newton, middle &terms low high)

        let change = 'V.Abs(next - t)
        t <- 'V.Select(moving, next, t)
        moving <- moving &&& 'V.Less(unit * 'V.All 1e-8, change)

    'V.Max(t, from)

/// The best of zero and the positive stationary points. `guess` only speeds the search.
let best<'V when Lanes<'V>> (terms: inref<Terms<'V>>) (guess: 'V) : 'V =
    let zero = 'V.All 0.0
    let one = 'V.All 1.0
    // Every stationary point lies among the peaks.
    let mutable low = get terms.Peaks 0
    let mutable last = low

    for i in 1 .. terms.Count - 1 do
        low <- 'V.Min(low, get terms.Peaks i)
        last <- 'V.Max(last, get terms.Peaks i)

    low <- 'V.Max(low, zero)
    let mutable best = low
    let mutable high = last
    let mutable searching = 'V.Less(low, last)
    let mutable first = true
    let mutable rising = zero
    // The lanes where `best` is a local maximum, which a later one has to beat.
    let mutable held = zero

    while 'V.Any searching do
        let doubtful = numerator &terms low high

        if first then
            rising <- 'V.Less(zero, get terms.Work 0) ||| (doubtful &&& 'V.Less(zero, one))
            held <- unless rising searching ||| doubtful
            first <- false

        let mutable positive = rising
        let mutable changes = doubtful &&& 'V.All 2.0

        for k in 1 .. 2 * terms.Count - 1 do
            let next = 'V.Less(zero, get terms.Work k)
            changes <- changes + 'V.Abs((next &&& one) - (positive &&& one))
            positive <- next

        let narrow = 'V.Less(high - low, (terms.Nearest + high) * 'V.All 1e-7)
        let isolated = searching &&& ('V.Less(changes, 'V.All 1.5) ||| narrow)
        let peaked = unless positive (isolated &&& rising)

        if 'V.Any peaked then
            let t = root &terms peaked low high guess
            let contested = peaked &&& held

            let loses =
                if 'V.Any contested then
                    unless ('V.Less(zero, rise &terms best t)) contested
                else
                    zero

            best <- 'V.Select(unless loses peaked, t, best)
            held <- held ||| peaked

        rising <- 'V.Select(isolated, positive, rising)
        low <- 'V.Select(isolated, high, low)
        searching <- searching &&& 'V.Less(low, last)

        if 'V.Any searching then
            high <- 'V.Select(isolated, last, middle &terms low high)

    best
