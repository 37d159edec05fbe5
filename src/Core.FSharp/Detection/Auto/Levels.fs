/// The clutter's level in each cell. Along eigenvector i a cell has the variance τ cᵢ + n, where τ is its texture and n
/// is the part of the floor that is receiver noise. In an image even the floor is clutter, so that part is chosen too.
module internal RadarClutter.Core.Levels

#nowarn "9"

open System.Numerics

[<Struct; NoEquality; NoComparison>]
type Levels =
    {
        /// The likeliest τ of each cell of the swath, times its fold's energy, so that folds can be compared.
        Values: Scratch<float>
        /// The share of the floor that does not follow the texture.
        NoiseShare: float
        /// The independent directions that a level is measured from.
        Information: float
    }

/// Each member's power along each direction above the floor, and last its mean power in the floor, all over the floor.
let private powers (frame: Frame) (fold: Fold) : Rows =
    let order, rank = fold.Coordinates.Count, fold.Rank
    let rows = Rows.create frame (rank + 1) fold.Coordinates.Length

    for i in 0 .. order - 1 do
        let row, sums = fold.Coordinates[i], rows[min i rank]

        let factor =
            Vector.Create<float>(1.0 / fold.Floor / (if i < rank then 1.0 else float (order - rank)))

        for k in 0 .. row.Blocks - 1 do
            let a, b = get row.Real k, get row.Imaginary k
            put sums.Real k (Vector.MultiplyAddEstimate(a * a + b * b, factor, get sums.Real k))

    rows

/// One step of Fisher scoring for every `stride`-th register of cells. It is damped where the clutter is under the noise.
let private improve (fold: Fold) (powers: Rows) (share: float) (stride: int) (levels: Row) (sums: Row) : unit =
    let one, noise = Vector<float>.One, Vector.Create<float> share
    Row.assign sums 0.0 levels

    for i in 0 .. powers.Count - 1 do
        let clutter, row =
            Vector.Create<float>(fold.Variance i / fold.Floor - share), powers[i]

        let count =
            Vector.Create<float>(
                if i < fold.Rank then
                    1.0
                else
                    float (fold.Coordinates.Count - i)
            )

        let mutable k = 0

        while k < row.Blocks do
            let scaled = get levels.Real k * clutter
            let inverse = one / (scaled + noise)
            let part = scaled * inverse
            put sums.Real k (Vector.MultiplyAddEstimate(count * part, get row.Real k * inverse - one, get sums.Real k))
            put sums.Imaginary k (Vector.MultiplyAddEstimate(count * part, part, get sums.Imaginary k))
            k <- k + stride

    for k in 0 .. levels.Blocks - 1 do
        let change = get sums.Real k / (get sums.Imaginary k + Vector.Create<float> 0.1)
        put levels.Real k (get levels.Real k * Vector.MaxNative(one + change, Vector.Create<float> 0.1))

let private likeliest (frame: Frame) (fold: Fold) (powers: Rows) (share: float) (stride: int) : Row =
    let work = Rows.create frame 2 powers.Length
    (RowProducts.reals work[0]).Span.Fill 1.0

    for _ in 1..3 do
        improve fold powers share stride work[0] work[1]

    work[0]

/// The log-likelihood of every `stride`-th register of training cells, each at its likeliest level.
let private likelihood (fold: Fold) (powers: Rows) (weights: Scratch<float>) (stride: int) (share: float) : float =
    use frame = Frame.Open()
    let levels, members = likeliest frame fold powers share stride, fold.Members
    let noise, lanes = Vector.Create<float> share, Vector<float>.Count
    let mutable total = 0.0

    for k in 0..stride .. levels.Blocks - 1 do
        let mutable misfit, product = Vector<float>.Zero, Vector<float>.One

        for i in 0 .. powers.Count - 1 do
            let variance =
                get levels.Real k * Vector.Create<float>(fold.Variance i / fold.Floor - share)
                + noise

            let ratio = get powers[i].Real k / variance

            if i = fold.Rank then
                misfit <-
                    misfit
                    + Vector.Log product
                    + (ratio + Vector.Log variance) * float (fold.Coordinates.Count - i)
            elif i % 8 = 7 then
                misfit <- misfit + ratio + Vector.Log(product * variance)
                product <- Vector<float>.One
            else
                misfit <- misfit + ratio
                product <- product * variance

        for lane in 0 .. min lanes (members.Length - k * lanes) - 1 do
            if weights[members[k * lanes + lane]] = 1.0 then
                total <- total - misfit[lane]

    total

/// The shares that are tried, in this order, for as long as the likelihood rises.
let private lesserShares: float[] = [| 0.7; 0.4; 0.15; 0.0 |]

/// The cells that the share is chosen from.
let private sampled: int = 128

let measure (frame: Frame) (swath: Swath) (weights: Scratch<float>) (folds: Fold[]) : Levels =
    let values = Scratch.create<float> frame swath.Places.Length
    use inner = Frame.Open()
    let all = folds |> Array.map (powers inner)
    let stride = max 1 (values.Length / sampled)

    let fit (share: float) =
        Array.fold2 (fun sum fold own -> sum + likelihood fold own weights stride share) 0.0 folds all

    let mutable share, best, next = 1.0, fit 1.0 + 1.0, 0

    while next < lesserShares.Length do
        let now = fit lesserShares[next]

        if now > best then
            share <- lesserShares[next]
            best <- now

        next <- if now < best - 1.0 then lesserShares.Length else next + 1

    let mutable information = 0.0

    for index in 0 .. folds.Length - 1 do
        let fold = folds[index]

        let own, members =
            RowProducts.reals (likeliest inner fold all[index] share 1), fold.Members

        for k in 0 .. members.Length - 1 do
            values[members[k]] <- own[k] * fold.Energy

        for i in 0 .. fold.Coordinates.Count - 1 do
            let part = 1.0 - share * fold.Floor / fold.Variance i
            information <- information + part * part / float folds.Length

    {
        Values = values
        NoiseShare = share
        Information = information
    }
