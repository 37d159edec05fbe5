/// Turns the channels of some cells so that most of their energy lies in the first few. Cells lie along the lanes:
/// row 2c holds the real parts of channel c, and row 2c + 1 its imaginary parts, each in `blocks` registers.
module internal RadarClutter.Core.Alignment

#nowarn "9"

open LaneOperators

/// Writes consecutive cells as rows of `length` values, filled up with zeros.
let transpose (channels: int) (cells: nativeptr<float>) (count: int) (length: int) (rows: nativeptr<float>) : unit =
    for part in 0 .. 2 * channels - 1 do
        let row = rows +> length * part
        let mutable sample = cells +> part

        for k in 0 .. count - 1 do
            put row k (get sample 0)
            sample <- sample +> 2 * channels

        for k in count .. length - 1 do
            put row k 0.0

/// Writes each cell's energy.
let energies<'V when Lanes<'V>> (rows: nativeptr<'V>) (channels: int) (blocks: int) (target: nativeptr<'V>) : unit =
    for b in 0 .. blocks - 1 do
        let mutable real = 'V.All 0.0
        let mutable imaginary = 'V.All 0.0
        let mutable row = rows +> b

        for _ in 1..channels do
            real <- 'V.MulAdd(get row 0, get row 0, real)
            imaginary <- 'V.MulAdd(get row blocks, get row blocks, imaginary)
            row <- row +> 2 * blocks

        put target b (real + imaginary)

/// Writes v†z for each cell z, as two rows.
let private project<'V when Lanes<'V>>
    (rows: nativeptr<'V>)
    (channels: int)
    (blocks: int)
    (v: nativeptr<float>)
    (along: nativeptr<'V>)
    : unit =
    for b in 0 .. blocks - 1 do
        let mutable real = 'V.All 0.0
        let mutable imaginary = 'V.All 0.0
        let mutable row = rows +> b

        for c in 0 .. channels - 1 do
            let re, im = 'V.All(get v (2 * c)), 'V.All(get v (2 * c + 1))
            real <- real + 'V.MulAdd(re, get row 0, im * get row blocks)
            imaginary <- imaginary + 'V.MulSub(im, get row 0, re * get row blocks)
            row <- row +> 2 * blocks

        put along b real
        put along (blocks + b) imaginary

/// Writes the strongest cell, after one step of power iteration, to v, and returns its squared length.
let private strongest<'V when Lanes<'V>>
    (rows: nativeptr<'V>)
    (channels: int)
    (blocks: int)
    (v: nativeptr<float>)
    (along: nativeptr<'V>)
    : float =
    let length = blocks * 'V.Count
    let energy: nativeptr<float> = recast along
    energies rows channels blocks along
    let mutable cell = 0
    let mutable most = 0.0

    for k in 0 .. length - 1 do
        if get energy k > most then
            cell <- k
            most <- get energy k

    for part in 0 .. 2 * channels - 1 do
        put v part (get (recast rows) (length * part + cell))

    project rows channels blocks v along
    let mutable squared = 0.0

    for c in 0 .. channels - 1 do
        let row = rows +> 2 * blocks * c
        let mutable real = 'V.All 0.0
        let mutable imaginary = 'V.All 0.0

        for b in 0 .. blocks - 1 do
            let re, im = get along b, get along (blocks + b)
            real <- real + 'V.MulAdd(re, get row b, im * get row (blocks + b))
            imaginary <- imaginary + 'V.MulSub(im, get row b, re * get row (blocks + b))

        let re, im = 'V.Sum real, 'V.Sum imaginary
        put v (2 * c) re
        put v (2 * c + 1) im
        squared <- squared + (re * re + im * im)

    squared

/// Reflects every cell so that the direction v, of a given squared length, falls on the first channel.
let private reflect<'V when Lanes<'V>>
    (rows: nativeptr<'V>)
    (channels: int)
    (blocks: int)
    (v: nativeptr<float>)
    (squared: float)
    (along: nativeptr<'V>)
    : unit =
    let length = sqrt squared

    // Any v gives a unitary reflection, so a first entry without a phase may be given one.
    let first = sqrt (get v 0 * get v 0 + get v 1 * get v 1)

    if first > 1e-20 * length then
        put v 0 (get v 0 * (1.0 + length / first))
        put v 1 (get v 1 * (1.0 + length / first))
    else
        put v 0 length

    let weight = 1.0 / (squared + length * first)
    project rows channels blocks v along

    for c in 0 .. channels - 1 do
        let row = rows +> 2 * blocks * c
        let re, im = 'V.All(weight * get v (2 * c)), 'V.All(weight * get v (2 * c + 1))

        for b in 0 .. blocks - 1 do
            let p, q = get along b, get along (blocks + b)
            put row b ('V.MulAdd(im, q, 'V.MulSub(re, p, get row b)))
            put row (blocks + b) ('V.MulSub(im, p, 'V.MulSub(re, q, get row (blocks + b))))

/// Applies one unitary matrix to all cells, which brings their `rank` strongest directions near the first channels.
let align<'V when Lanes<'V>> (rows: nativeptr<'V>) (channels: int) (blocks: int) (rank: int) : unit =
    use frame = Frame.Open()
    let v = frame.Take<float>(2 * channels)
    let along = frame.Take<'V>(2 * blocks)

    for i in 0 .. rank - 1 do
        let rest = rows +> 2 * blocks * i
        let squared = strongest rest (channels - i) blocks v along

        if squared > 1e-200 then
            reflect rest (channels - i) blocks v squared along
