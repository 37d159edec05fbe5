/// The leading eigenvalues of many scatter matrices, solved in batches with one matrix in each SIMD lane.
/// Samples must have been scaled so that the largest is near 1.
module internal RadarClutter.Core.Eigenvalues

#nowarn "9"

open LaneOperators

open System
open System.Runtime.Intrinsics
open System.Runtime.Intrinsics.X86
open Microsoft.FSharp.NativeInterop

/// How groups give their matrices.
[<RequireQualifiedAccess; Struct>]
type Form =
    | Scatter
    | Gram

/// Adds up the scatter matrices of four groups into four neighbouring lanes.
let private transposeFour
    (a: inref<Group>)
    (b: inref<Group>)
    (c: inref<Group>)
    (d: inref<Group>)
    (length: int)
    (lanes: int)
    (target: nativeptr<float>)
    : unit =
    let a1, a2, b1, b2 = a.First, a.Second, b.First, b.Second
    let c1, c2, d1, d2 = c.First, c.Second, d.First, d.Second
    let mutable into = target
    let mutable i = 0

    while i < length do
        let p = Avx.Add(Vector256.Load(a1 +> i), Vector256.Load(a2 +> i))
        let q = Avx.Add(Vector256.Load(b1 +> i), Vector256.Load(b2 +> i))
        let r = Avx.Add(Vector256.Load(c1 +> i), Vector256.Load(c2 +> i))
        let s = Avx.Add(Vector256.Load(d1 +> i), Vector256.Load(d2 +> i))
        let pqEven, pqOdd = Avx.UnpackLow(p, q), Avx.UnpackHigh(p, q)
        let rsEven, rsOdd = Avx.UnpackLow(r, s), Avx.UnpackHigh(r, s)
        Avx.Store(into, Avx.Permute2x128(pqEven, rsEven, 0x20uy))
        Avx.Store(into +> lanes, Avx.Permute2x128(pqOdd, rsOdd, 0x20uy))
        Avx.Store(into +> 2 * lanes, Avx.Permute2x128(pqEven, rsEven, 0x31uy))
        Avx.Store(into +> 3 * lanes, Avx.Permute2x128(pqOdd, rsOdd, 0x31uy))
        into <- into +> 4 * lanes
        i <- i + 4

/// Puts one group's matrix in each lane of `target`. Lanes beyond the last group repeat it.
let private gather (form: Form) (groups: ReadOnlySpan<Group>) (n: int) (lanes: int) (target: nativeptr<float>) : unit =
    let last = groups.Length - 1

    let transposed =
        if form.IsScatter && Avx.IsSupported && lanes >= 4 then
            n * n &&& ~~~3
        else
            0

    if transposed > 0 then
        for quarter in 0 .. lanes / 4 - 1 do
            let l = 4 * quarter

            transposeFour
                &groups[min l last]
                &groups[min (l + 1) last]
                &groups[min (l + 2) last]
                &groups[min (l + 3) last]
                transposed
                lanes
                (target +> l)

    for lane in 0 .. lanes - 1 do
        let group = &groups[min lane last]
        let into = target +> lane

        match form with
        | Form.Scatter ->
            for i in transposed .. n * n - 1 do
                put into (lanes * i) (get group.First i + get group.Second i)
        | Form.Gram ->
            let stride =
                int (NativePtr.toNativeInt group.Second - NativePtr.toNativeInt group.First)
                / sizeof<float>

            for i in 0 .. group.Cells - 1 do
                let column = group.First +> (stride - 2) * i

                for j in 0 .. 2 * i do
                    put into (lanes * (i * i + j)) (get column j)

            for i in group.Cells * group.Cells .. n * n - 1 do
                put into (lanes * i) 0.0

/// Writes the spectra of the groups in one register's lanes. `work` holds four registers.
let private report<'V when Lanes<'V>>
    (groups: ReadOnlySpan<Group>)
    (n: int)
    (rank: int)
    (search: inref<Laguerre.Search<'V>>)
    (roots: nativeptr<'V>)
    (work: nativeptr<'V>)
    : unit =
    let sums: nativeptr<float> = recast work
    let powers: nativeptr<float> = recast roots

    for lane in 0 .. 'V.Count - 1 do
        put sums lane (float groups[min lane (groups.Length - 1)].Cells)

    let scale = search.Trace / get work 0
    let mutable logPowers = 'V.All 0.0
    let mutable product = 'V.All 1.0

    for i in 0 .. rank - 1 do
        put roots i (get roots i * scale)
        product <- product * 'V.Max(get roots i, 'V.All 1e-35)

        if i % 8 = 7 || i = rank - 1 then
            logPowers <- logPowers + 'V.Log product
            product <- 'V.All 1.0

    put work 1 ('V.Max(search.Sum, 'V.All 0.0) * search.Trace)
    put work 2 logPowers
    put work 3 (Laguerre.upperBound &search (float (max 1 (n - rank))) * search.Trace)

    for lane in 0 .. min 'V.Count groups.Length - 1 do
        let spectrum = groups[lane].Spectrum

        spectrum.SetSums(
            get sums lane,
            get sums ('V.Count + lane),
            get sums (2 * 'V.Count + lane),
            get sums (3 * 'V.Count + lane)
        )

        for i in 0 .. rank - 1 do
            spectrum.SetPower(i, get powers ('V.Count * i + lane))

let private order (form: Form) (channels: int) (rank: int) (groups: ReadOnlySpan<Group>) : int =
    match form with
    | Form.Scatter -> channels
    | Form.Gram ->
        let mutable most = rank

        for group in groups do
            most <- max most group.Cells

        most

let private solveOn<'V when Lanes<'V>> (form: Form) (channels: int) (rank: int) (groups: ReadOnlySpan<Group>) : unit =
    use frame = Frame.Open()
    let lanes = 'V.Count
    let largest = order form channels rank groups
    // Registers of matrices are reduced as many at a time as the first-level cache holds. The search for eigenvalues
    // needs less room, and waits longer for each result, so it takes more at a time.
    let together = Math.Clamp(12000 / (largest * largest * sizeof<'V>), 1, 8)
    let batch = together * (8 / together)
    let matrices = frame.Take<'V>(together * largest * largest + 2 * largest)
    let work = frame.Take<'V>(together * Householder.workSize largest)
    let tridiagonals = frame.Take<'V>(batch * 2 * largest)
    let roots = frame.Take<'V>(batch * rank)

    let searches =
        Span<Laguerre.Search<'V>>(NativePtr.toVoidPtr (frame.Take<'V>(3 * batch)), batch)

    let mutable start = 0

    while start < groups.Length do
        // Gram matrices are padded to the largest in their batch.
        let most = lanes * (if form.IsGram then together else batch)
        let these = groups.Slice(start, min most (groups.Length - start))
        let count = (these.Length + lanes - 1) / lanes
        let n = order form channels rank these

        for b in 0 .. count - 1 do
            let place = b % together
            gather form (these.Slice(lanes * b)) n lanes (recast (matrices +> n * n * place))

            if place = together - 1 || b = count - 1 then
                Householder.reduce matrices n (place + 1) work (tridiagonals +> 2 * n * (b - place))

        Laguerre.leading tridiagonals n count rank searches roots

        for b in 0 .. count - 1 do
            report (these.Slice(lanes * b)) n rank &searches[b] (roots +> rank * b) work

        start <- start + these.Length

/// Fills in each group's spectrum. Every eigenvalue is right to about 1e-15 of its matrix's trace.
let solve (form: Form) (channels: int) (rank: int) (groups: ReadOnlySpan<Group>) : unit =
    if groups.IsEmpty then
        ()
    elif Vector512.IsHardwareAccelerated then
        solveOn<WideLanes> form channels rank groups
    else
        solveOn<NativeLanes> form channels rank groups
