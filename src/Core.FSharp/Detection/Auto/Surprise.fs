/// The chance that clutter and noise alone give a bin's output. Given the cell's texture τ, the output's power over its
/// estimated variance has an F law. That tail is averaged over τ, weighted by what the neighbours forecast and by the
/// likelihood of all the cell's other directions, which a target in this bin does not touch.
module internal RadarClutter.Core.Surprise

#nowarn "9"

open System
open System.Numerics
open MathNet.Numerics

/// A belief about a cell's texture, in units of the training cells' mean level.
[<Struct>]
type Belief =
    {
        Mean: float
        /// The variance over the square of the mean.
        Spread: float
    }

/// With some probability a cell holds the stronger clutter beyond an edge, of which there is another belief.
[<Struct>]
type Prior =
    {
        Own: Belief
        Foreign: float
        Beyond: Belief
    }

/// What the texture of a cell is judged by.
[<Struct; RequireQualifiedAccess>]
type Witness =
    /// The forecast and the cell's other directions. This suits a point target, which leaves those as they are.
    | OwnDirections
    /// The forecast alone, as in cell averaging. This suits a target such as a ship, which fills them all.
    | Surroundings

/// One bin of one member of a fold.
[<Struct; NoEquality; NoComparison>]
type Case =
    {
        Fold: Fold
        Filters: Filters
        Member: int
        Bin: int
        /// The training cells' mean level over the fold's energy: what turns a texture into the τ of `Levels`.
        Unit: float
        NoiseShare: float
        /// The cell's own likeliest texture, and the directions that it is measured from.
        Level: float
        Information: float
    }

/// Logarithms of integrals over the texture: of the weight, of the weight times the tail, and the mean output variance.
[<Struct>]
type private Integrals =
    {
        Weight: float
        Tail: float
        Variance: float
    }

/// The belief is that the texture to this power has a gamma law. At 1 that is K-distributed clutter, and towards 0 it is
/// lognormal. A heavier tail holds the rate better on land, and is slower to call a strong mismatched return a target.
let private power: float = 0.5

let private points: int = 24

let private logSumExp (terms: nativeptr<Vector<float>>) (blocks: int) : float =
    let mutable tops, sums = get terms 0, Vector<float>.Zero

    for k in 1 .. blocks - 1 do
        tops <- Vector.MaxNative(tops, get terms k)

    let mutable top = tops[0]

    for lane in 1 .. Vector<float>.Count - 1 do
        top <- max top tops[lane]

    for k in 0 .. blocks - 1 do
        sums <-
            sums
            + Vector.Exp(Vector.MaxNative(get terms k - Vector.Create<float> top, Vector.Create<float> -60.0))

    top + log (Vector.Sum sums)

/// What errors of the filter let through of the cell's other directions, over the bin's variance.
let private leak (case: Case) (output: Complex) : float =
    let fold = case.Fold
    let mutable sum = 0.0

    for i in 0 .. fold.Coordinates.Count - 1 do
        let value = fold.System.Values[i]

        let rest =
            fold.Coordinates[i][case.Member] - case.Filters.Steering[i][case.Bin] * output

        sum <-
            sum
            + Row.squared rest / (value + fold.Loading) * (value / (value + fold.Loading))

    sum / fold.Cells

/// The log-likelihood of the cell's directions other than the bin's, for a register of values of τ.
let private others (case: Case) (output: Complex) (levels: Vector<float>) : Vector<float> =
    let fold, one = case.Fold, Vector<float>.One
    let noise, size = Vector.Create<float> case.NoiseShare, 1.0 / sqrt fold.Floor

    let mutable energy, real, imaginary, gain =
        Vector<float>.Zero, Vector<float>.Zero, Vector<float>.Zero, Vector<float>.Zero

    let mutable logs, product, inverse = Vector<float>.Zero, one, one

    for i in 0 .. fold.Coordinates.Count - 1 do
        let v = case.Filters.Steering[i][case.Bin]
        let x = (fold.Coordinates[i][case.Member] - v * output) * size
        let along = Complex.Conjugate v * x

        if i <= fold.Rank then
            inverse <- one / (levels * (fold.Variance i / fold.Floor - case.NoiseShare) + noise)

        if i < fold.Rank then
            product <- product * inverse

            if i % 8 = 7 then
                logs <- logs + Vector.Log product
                product <- one

        energy <- energy + inverse * Row.squared x
        real <- real + inverse * along.Real
        imaginary <- imaginary + inverse * along.Imaginary
        gain <- gain + inverse * Row.squared v

    logs
    + Vector.Log(product / gain)
    + Vector.Log inverse * float (fold.Coordinates.Count - fold.Rank)
    - energy
    + (real * real + imaginary * imaginary) / gain

/// What the errors of the filter let through of a cell like the training cells, over the bin's variance.
let private usualLeak (fold: Fold) : float =
    let mutable sum = 0.0

    for i in 0 .. fold.Coordinates.Count - 1 do
        sum <- sum + pown (fold.System.Values[i] / (fold.System.Values[i] + fold.Loading)) 2

    sum / fold.Cells

/// The least and the greatest logarithm of the texture over the belief's centre that the integrals need. They span the
/// forecast, and the level that the cell has with and without this bin, or that would explain the bin alone.
let private extent
    (witness: Witness)
    (case: Case)
    (sharpness: float)
    (centre: float)
    (ratio: float)
    : struct (float * float) =
    match witness with
    | Witness.Surroundings ->
        let reach = 4.5 / sqrt (sharpness + 0.5)
        let pull = power * ratio / (centre * sharpness)

        struct (-1.3 * reach,
                min (log (1.0 + pull) / (1.0 + power)) (log (1.0 + 100.0 / sharpness) / power)
                + reach)
    | Witness.OwnDirections ->
        let seen, reach =
            case.Level * case.Information, 4.5 / sqrt (sharpness + 0.5 * case.Information + 0.5)

        let blend (energy: float) =
            log ((sharpness * centre + energy) / (sharpness + case.Information) / centre)

        struct (min 0.0 (blend (max 0.0 (seen - ratio))) - 1.3 * reach, max 0.0 (blend seen) + reach)

let private integrate (witness: Witness) (case: Case) (belief: Belief) : Integrals =
    use frame = Frame.Open()
    let blocks, one = points / Vector<float>.Count, Vector<float>.One

    let weights, tails, variances =
        frame.Take<Vector<float>> blocks, frame.Take<Vector<float>> blocks, frame.Take<Vector<float>> blocks

    let noise, output =
        case.Filters.Noise[case.Bin], case.Filters.Outputs[case.Bin][case.Member]

    let ratio, own = Row.squared output / noise.Variance, witness.IsOwnDirections
    let leaked = if own then leak case output else usualLeak case.Fold
    // Clutter may hide in what was taken for noise, by that estimate's standard error, and would show in a strong cell.
    let growth =
        (1.0 - noise.ClutterShare) / sqrt noise.Freedom + (if own then 0.0 else leaked)

    let sharpness = 1.0 / min 3.0 belief.Spread
    let shape = sharpness / (power * power)
    let centre = belief.Mean / (1.0 + (1.0 - power) / (2.0 * sharpness))
    let struct (low, high) = extent witness case sharpness centre ratio
    let step = (high - low) / float (points - 1)

    for k in 0 .. blocks - 1 do
        let logs = Vector.CreateSequence(low + step * float (k * Vector<float>.Count), step)
        let textures = Vector.Exp logs * centre
        let believed = (logs * power - Vector.Exp(logs * power)) * shape

        let weight =
            if own then
                believed + others case output (textures * case.Unit)
            else
                believed

        let above = Vector.MaxNative(textures - one, Vector<float>.Zero)

        let variance =
            textures * noise.ClutterShare
            + above * growth
            + Vector.Create<float>(1.0 - noise.ClutterShare + leaked)

        let tail =
            Vector.Log(one + Vector.Create<float>(ratio / noise.Freedom) / variance)
            * noise.Freedom

        put weights k weight
        put tails k (weight - tail)
        put variances k (weight + Vector.Log variance)

    let norm = log (step * power) + shape * log shape - SpecialFunctions.GammaLn shape
    let weight = logSumExp weights blocks

    {
        Weight = weight + norm
        Tail = logSumExp tails blocks + norm
        Variance = logSumExp variances blocks - weight
    }

let private logSum (a: float) (b: float) : float = max a b + log (1.0 + exp (-abs(a - b)))

/// Minus the logarithm of the chance, and the SINR.
let measure (witness: Witness) (case: Case) (prior: Prior) : struct (float * float) =
    let own, foreign = integrate witness case prior.Own, prior.Foreign

    let surprise =
        if foreign > 0.0 then
            let other, odds =
                integrate witness case prior.Beyond, log (foreign / (1.0 - foreign))

            logSum own.Weight (other.Weight + odds) - logSum own.Tail (other.Tail + odds)
        else
            own.Weight - own.Tail

    let sinr =
        Row.squared (case.Filters.Outputs[case.Bin][case.Member])
        / case.Filters.Noise[case.Bin].Variance
        / exp own.Variance

    if Double.IsFinite(surprise + sinr) then
        struct (max 0.0 surprise, sinr)
    else
        struct (0.0, 0.0)
