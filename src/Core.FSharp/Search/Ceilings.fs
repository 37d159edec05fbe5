/// Upper bounds on the log-likelihoods of Model 2's two-edge layouts, at a small share of the cost of their eigenvalues.
///
/// In any orthonormal basis, cut the scatter matrix of the CUT's group into [A B; B† C], with A of order r. Let θ be at
/// least μ_{r+1}, with A − θ positive definite. Then
///
///     Π_{i≤r} μ_i ≥ det A    and    Σ_{i>r} μ_i ≥ tr C − tr B†(A − θ)⁻¹B:
///
/// the first by interlacing, and the second because each smaller μ is an eigenvalue of C − B†(A − μ)⁻¹B. The
/// log-likelihood falls as either grows. The bounds are close when the basis starts with the clutter's directions and
/// the clutter stands well above the noise, and they hold whether or not it does.
module internal RadarClutter.Core.Ceilings

#nowarn "9"

open LaneOperators

/// The values that a group is reduced to: tr C, then for each channel its products with up to r channels before it.
/// A channel of A ends with its product with itself.
let terms (channels: int) (rank: int) : int =
    1 + rank * rank + 2 * rank * (channels - rank)

/// Writes a row of cells for each of the `terms`.
let private products<'V when Lanes<'V>>
    (rows: nativeptr<'V>)
    (channels: int)
    (rank: int)
    (blocks: int)
    (table: nativeptr<'V>)
    : unit =
    Alignment.energies (rows +> 2 * blocks * rank) (channels - rank) blocks table
    let mutable term = table +> blocks

    for i in 0 .. channels - 1 do
        let z = rows +> 2 * blocks * i

        for j in 0 .. min i rank - 1 do
            let other = rows +> 2 * blocks * j

            for b in 0 .. blocks - 1 do
                let re, im, p, q = get z b, get z (blocks + b), get other b, get other (blocks + b)
                put term b ('V.MulAdd(p, re, q * im))
                put term (blocks + b) ('V.MulSub(p, im, q * re))

            term <- term +> 2 * blocks

        if i < rank then
            Alignment.energies z 1 blocks term
            term <- term +> blocks

/// Adds up the images of each cell, which stand next to each other, at the start of a row.
let private fold (row: nativeptr<float>) (cells: int) (images: int) : unit =
    for cell in 0 .. cells - 1 do
        let mutable sum = 0.0

        for index in images * cell .. images * cell + images - 1 do
            sum <- sum + get row index

        put row cell sum

/// Turns a row into running sums, which start in the middle of the CUT and go outwards to the last splits.
let private sumOutwards (row: nativeptr<float>) (cells: int) (rank: int) : unit =
    let mutable early = row +> (cells / 2 - 1)
    let mutable late = row +> cells / 2
    let mutable leading = 0.0
    let mutable lagging = 0.0

    for _ in rank .. (cells - 1) / 2 do
        leading <- leading + get early 0
        lagging <- lagging + get late 0
        put early 0 leading
        put late 0 lagging
        early <- early +> -1
        late <- late +> 1

/// Lower bounds for the groups in the lanes.
[<Struct; NoEquality; NoComparison>]
type private Bounds<'V> =
    {
        /// On Σ_{i>r} μ_i; not positive where there is none.
        mutable Residual: 'V
        /// On Σ_{i≤r} ln μ_i.
        mutable LogProduct: 'V
    }

/// Eliminates A − θ, as Cholesky would, from the groups that run from one cell to each of several consecutive ones.
/// `first` and `last` are those cells in the first row of the table. `work` holds r² + 2r registers.
let private eliminate<'V when Lanes<'V>>
    (first: nativeptr<float>)
    (last: nativeptr<float>)
    (length: int)
    (channels: int)
    (rank: int)
    (beyond: float)
    (work: nativeptr<'V>)
    (bounds: byref<Bounds<'V>>)
    : unit =
    let inline term (offset: int) : 'V =
        'V.All(get first offset) + get (recast (last +> offset)) 0

    let mutable residual = term 0
    let theta = 'V.Min(residual, 'V.All beyond)
    let mutable offset = length
    let mutable product = 'V.All 1.0
    let mutable margin = 'V.All infinity
    let solved = work +> rank * rank
    bounds.LogProduct <- 'V.All 0.0

    for i in 0 .. channels - 1 do
        // Row j of `work` holds that of the unit triangular factor, then the inverse of pivot j.
        let mutable factor = work
        let mutable explained = 'V.All 0.0
        let mutable next = solved
        let limit = solved +> 2 * min i rank

        while precedes next limit do
            let mutable re = term offset
            let mutable im = term (offset + length)
            let mutable earlier = solved

            while precedes earlier next do
                let p, q = get earlier 0, get earlier 1
                re <- 'V.MulSub(get factor 1, q, 'V.MulSub(get factor 0, p, re))
                im <- 'V.MulAdd(get factor 1, p, 'V.MulSub(get factor 0, q, im))
                earlier <- earlier +> 2
                factor <- factor +> 2

            put next 0 re
            put next 1 im
            explained <- 'V.MulAdd('V.MulAdd(re, re, im * im), get factor 0, explained)
            factor <- factor +> 1
            next <- next +> 2
            offset <- offset + 2 * length

        if i >= rank then
            residual <- residual - explained
        else
            let diagonal = term offset
            offset <- offset + length

            for j in 0 .. i - 1 do
                put factor (2 * j) (get solved (2 * j) * get work (j * (j + 2)))
                put factor (2 * j + 1) (get solved (2 * j + 1) * get work (j * (j + 2)))

            // A pivot of A exceeds that of A − θ by θ at least. One that rounding may have made is not trusted.
            let pivot = diagonal - explained - theta
            let least = 'V.MulAdd(diagonal, 'V.All 1e-6, 'V.All 1e-30)
            margin <- 'V.Min(margin, pivot - least)
            put factor (2 * i) ('V.All 1.0 / 'V.Max(pivot, least))
            product <- product * ('V.Max(pivot, least) + theta)

            if i % 8 = 7 || i = rank - 1 then
                bounds.LogProduct <- bounds.LogProduct + 'V.Log product
                product <- 'V.All 1.0

    bounds.Residual <- residual &&& 'V.Less('V.All 0.0, margin)

/// The values in one row of the ceilings: one for each second split, and room for a register to run over.
let rowLength (spectra: inref<Spectra>) : int =
    spectra.Secondary / 2 - spectra.Rank + 8

let private computeOn<'V when Lanes<'V>> (snapshots: Snapshots) (spectra: Spectra) (ceilings: nativeptr<float>) : unit =
    use frame = Frame.Open()

    let channels, rank, side, cells =
        snapshots.Channels, spectra.Rank, snapshots.Side, snapshots.Count

    let images, vectors = spectra.Images, spectra.Cells
    let blocks = (vectors + 'V.Count - 1) / 'V.Count
    let length = blocks * 'V.Count
    let rows = frame.Take<'V>(2 * channels * blocks)
    let table = frame.Take<float>(terms channels rank * length + 'V.Count)
    Alignment.transpose channels snapshots.InRangeOrder vectors length (recast rows)
    Alignment.align rows channels blocks rank
    Cancellation.Check()
    products rows channels rank blocks (recast table)
    put (recast (table +> terms channels rank * length)) 0 ('V.All 0.0)

    for term in 0 .. terms channels rank - 1 do
        if images > 1 then
            fold (table +> length * term) cells images

        sumOutwards (table +> length * term) cells rank

    let work = frame.Take<'V>(rank * rank + 2 * rank)
    let lasts = frame.Take<float>(4 * 'V.Count)
    // What rounding may take from a residual, here or in the exact solver.
    let slack = 'V.All(0.1 * float rank * NoiseFloor.least rank (spectra.Own(0, 0)))
    let noiseCells = float (vectors * (channels - rank))

    let shared =
        Model2Search.noiseMisfit channels rank vectors (1.0 / noiseCells)
        + float (vectors * rank)
        - 1e-5

    let mutable bounds = Unchecked.defaultof<Bounds<'V>>
    let mutable column = 0

    while column < side - rank do
        Cancellation.Check()

        for lane in 0 .. 'V.Count - 1 do
            let last = spectra.Last(max rank (side - 1 - column - lane))
            put lasts lane last.Cells
            put lasts ('V.Count + lane) last.Residual
            put lasts (2 * 'V.Count + lane) (last.Cells * last.LogPowers)

        let last: nativeptr<'V> = recast lasts

        for before in rank..side do
            let first = spectra.First before
            let lastOwn = table +> (cells - side + column)
            eliminate (table +> before) lastOwn length channels rank (spectra.Own(before, 0).Beyond) work &bounds
            let own = 'V.All(float (images * (cells - before))) - get last 0
            let residual = bounds.Residual + get last 1 + 'V.All first.Residual - slack

            // Model 2's log-likelihood, without the floor that the noise puts under the clutter's powers.
            let misfit =
                'V.All noiseCells * 'V.Log('V.Max(residual, 'V.All 1e-300))
                + own * (bounds.LogProduct - 'V.All(float rank) * 'V.Log own)
                + get last 2
                + 'V.All(shared + first.Cells * first.LogPowers)

            let ceiling =
                'V.Select('V.Less(slack, bounds.Residual), misfit * 'V.All(-1.0 / float images), 'V.All infinity)

            put (recast (ceilings +> (rowLength &spectra * (before - rank) + column))) 0 ceiling

        column <- column + 'V.Count

/// A row of ceilings for each first split, over the second splits in order. Infinity stands where there is no bound.
/// The spectra of all other hypotheses must be known.
let compute (frame: Frame) (snapshots: Snapshots) (spectra: Spectra) : nativeptr<float> =
    let ceilings =
        frame.Take<float>(rowLength &spectra * (snapshots.Side - spectra.Rank + 1))

    if System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated then
        computeOn<WideLanes> snapshots spectra ceilings
    else
        computeOn<NativeLanes> snapshots spectra ceilings

    ceilings
