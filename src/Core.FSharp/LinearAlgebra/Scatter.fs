/// Sums of products of cells. A cell is N complex samples, real part first; a matrix is packed as `Householder` says.
/// Sums only ever grow: a difference of two would lose the noise floor beside a much stronger region.
module internal RadarClutter.Core.Scatter

#nowarn "9"

open System.Numerics

/// The values that a packed matrix takes, with room for whole vectors to run over its end.
let size (channels: int) : int = (channels * channels + 15) &&& ~~~7

/// The values that `add` needs to work in.
let workSize (channels: int) : int = 4 * channels + 16

/// target = source + zz†. The two matrices must not overlap, and `work` must start as zeros.
let add
    (channels: int)
    (z: nativeptr<float>)
    (work: nativeptr<float>)
    (source: nativeptr<float>)
    (target: nativeptr<float>)
    : unit =
    let turned = work +> (2 * channels + 8)

    for j in 0 .. channels - 1 do
        put work (2 * j) (get z (2 * j))
        put work (2 * j + 1) (get z (2 * j + 1))
        put turned (2 * j) (get z (2 * j + 1))
        put turned (2 * j + 1) (-(get z (2 * j)))

    // What a column writes past its end, the next one overwrites.
    for i in 0 .. channels - 1 do
        let re = Vector(get z (2 * i))
        let im = Vector(get z (2 * i + 1))
        let from = source +> i * i
        let into = target +> i * i
        let mutable j = 0

        while j <= 2 * i do
            let sum =
                Vector.MultiplyAddEstimate(re, Vector.Load(work +> j), Vector.Load(from +> j))

            Vector.Store(Vector.MultiplyAddEstimate(im, Vector.Load(turned +> j), sum), into +> j)
            j <- j + Vector<float>.Count

/// The scatter matrix of `count` consecutive cells.
let sum (frame: Frame) (channels: int) (cells: nativeptr<float>) (count: int) : nativeptr<float> =
    let work = frame.Zeros(workSize channels)
    let mutable total = frame.Zeros(size channels)
    let mutable spare = frame.Zeros(size channels)

    for k in 0 .. count - 1 do
        add channels (cells +> 2 * channels * k) work total spare
        let previous = total
        total <- spare
        spare <- previous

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
    let work = frame.Zeros(workSize channels)
    let table = frame.Take<float>(size * (count + 1))
    (spanOf start size).CopyTo(spanOf table size)

    for k in 0 .. count - 1 do
        add channels (cells +> 2 * channels * direction * k) work (table +> size * k) (table +> size * (k + 1))

    table

/// The inner products of each of `count` cells with the `width` cells that end at itself, in 2·width values a cell.
/// A run of up to `width` cells has its Gram matrix in this band, and that has the eigenvalues of its scatter matrix.
let gramBand (frame: Frame) (channels: int) (cells: nativeptr<float>) (count: int) (width: int) : nativeptr<float> =
    let band = frame.Take<float>(2 * width * count)
    let turned = frame.Take<float>(2 * channels)
    let whole = 2 * channels - 2 * channels % Vector<float>.Count

    for i in 0 .. count - 1 do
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
