/// Sums of products of cells. A cell is N complex samples, real part first; a matrix is packed as `Householder` says.
/// Cells must lie in the arena, where a vector may be read from the last of them.
/// Sums only ever grow: a difference of two would lose the noise floor beside a much stronger region.
module internal RadarClutter.Core.Scatter

#nowarn "9"

open System.Numerics
open System.Runtime.Intrinsics

/// The values that a packed matrix takes, with room for whole vectors to run over its end.
let size (channels: int) : int = (channels * channels + 15) &&& ~~~7

/// Writes `start` plus the products of the first 1, 2, …, `count` cells to matrices that are `apart` values apart.
/// What a column writes past its end, the next one overwrites.
let private accumulateOn<'V when Lanes<'V>>
    (channels: int)
    (start: nativeptr<float>)
    (cells: nativeptr<float>)
    (direction: int)
    (count: int)
    (target: nativeptr<float>)
    (apart: int)
    : unit =
    let inline load (address: nativeptr<float>) : 'V = get (recast address) 0
    let step = 2 * channels * direction

    for lane in 0 .. 'V.Count - 1 do
        put target lane (if lane % 2 = 0 then 1.0 else -1.0)

    let signs = load target

    for i in 0 .. channels - 1 do
        let mutable j = 0

        while j <= 2 * i do
            let mutable real = load (start +> (i * i + j))
            let mutable imaginary = 'V.All 0.0
            let mutable own = cells +> 2 * i
            let mutable others = cells +> j
            let mutable into = target +> (i * i + j)

            for _ in 1..count do
                let z = load others
                real <- 'V.MulAdd('V.All(get own 0), z, real)
                imaginary <- 'V.MulAdd('V.All(get own 1), z, imaginary)
                put (recast into) 0 ('V.MulAdd('V.SwapPairs imaginary, signs, real))
                own <- own +> step
                others <- others +> step
                into <- into +> apart

            j <- j + 'V.Count

let private accumulate
    (channels: int)
    (start: nativeptr<float>)
    (cells: nativeptr<float>)
    (direction: int)
    (count: int)
    (target: nativeptr<float>)
    (apart: int)
    : unit =
    if Vector512.IsHardwareAccelerated then
        accumulateOn<WideLanes> channels start cells direction count target apart
    else
        accumulateOn<NativeLanes> channels start cells direction count target apart

/// The scatter matrix of `count` consecutive cells.
let sum (frame: Frame) (channels: int) (cells: nativeptr<float>) (count: int) : nativeptr<float> =
    let mutable total = frame.Zeros(size channels)
    let mutable spare = frame.Take<float>(size channels)
    // Cells are read many times over, so they go in blocks that the cache holds.
    let together = max 4 (2048 / channels)
    let mutable k = 0

    while k < count do
        Cancellation.Check()
        let previous = total
        accumulate channels previous (cells +> 2 * channels * k) 1 (min together (count - k)) spare 0
        total <- spare
        spare <- previous
        k <- k + together

    total

/// `count` + 1 matrices: `start`, then its sums with one more cell each. The cells are `direction` (1 or −1) apart.
let running
    (frame: Frame)
    (channels: int)
    (start: nativeptr<float>)
    (cells: nativeptr<float>)
    (direction: int)
    (count: int)
    : nativeptr<float> =
    let size = size channels
    let table = frame.Take<float>(size * (count + 1))
    (spanOf start size).CopyTo(spanOf table size)

    // Writing to many large matrices at once would defeat the cache.
    let together = max 4 (2048 / size)
    let mutable k = 0

    while k < count do
        Cancellation.Check()
        let from = table +> size * k

        accumulate
            channels
            from
            (cells +> 2 * channels * direction * k)
            direction
            (min together (count - k))
            (from +> size)
            size

        k <- k + together

    table

/// The inner products of each of `count` cells with the `width` cells that end at itself, in 2·width values a cell.
/// A run of up to `width` cells has its Gram matrix in this band, and that has the eigenvalues of its scatter matrix.
let gramBand (frame: Frame) (channels: int) (cells: nativeptr<float>) (count: int) (width: int) : nativeptr<float> =
    let band = frame.Take<float>(2 * width * count)
    let turned = frame.Take<float>(2 * channels)
    let whole = 2 * channels - 2 * channels % Vector<float>.Count

    for i in 0 .. count - 1 do
        Cancellation.Check()
        let z = cells +> 2 * channels * i

        for c in 0 .. channels - 1 do
            put turned (2 * c) (get z (2 * c + 1))
            put turned (2 * c + 1) (-(get z (2 * c)))

        for j in max 0 (i - width + 1) .. i do
            let other = cells +> 2 * channels * j
            let mutable real = Vector<float>.Zero
            let mutable imaginary = Vector<float>.Zero
            let mutable c = 0

            while c < whole do
                real <- Vector.MultiplyAddEstimate(Vector.Load(other +> c), Vector.Load(z +> c), real)
                imaginary <- Vector.MultiplyAddEstimate(Vector.Load(other +> c), Vector.Load(turned +> c), imaginary)
                c <- c + Vector<float>.Count

            let mutable re = Vector.Sum real
            let mutable im = Vector.Sum imaginary

            for rest in whole .. 2 * channels - 1 do
                re <- re + get other rest * get z rest
                im <- im + get other rest * get turned rest

            let entry = band +> 2 * (width * i + width - 1 - (i - j))
            put entry 0 re
            put entry 1 im

    band
