/// `LevelModel.placeLikelihoods`, by a recursion. Profiles, scans and running maps all place their edges by this.
module internal RadarClutter.Core.StepPlace

/// Writes the log-likelihood of an edge at each place from before the first value to after the last, by generalised
/// least squares. The level is `before`, and then `step` higher. Destroys the values.
let likelihoods
    (texture: Texture)
    (before: float)
    (step: float)
    (values: Scratch<float>)
    (target: Scratch<float>)
    : unit =
    let phi, theta, precision =
        texture.Persistence, Texture.smoothing texture, 1.0 / Texture.innovation texture
    // The innovations of a unit step start at 1, and settle at this.
    let settled = (1.0 - phi) / (1.0 - theta)
    let mutable earlier, innovation = 0.0, 0.0

    for k in 0 .. values.Length - 1 do
        innovation <- values[k] - before - phi * earlier + theta * innovation
        earlier <- values[k] - before
        values[k] <- innovation

    let mutable plain, fading, squares, rest = 0.0, 0.0, 0.0, 1.0 - settled
    target[values.Length] <- 0.0

    for k in values.Length - 1 .. -1 .. 0 do
        plain <- plain + values[k]
        fading <- theta * fading + values[k]
        squares <- squares + (settled + rest) * (settled + rest)
        rest <- rest * theta

        target[k] <-
            precision
            * step
            * (settled * plain + (1.0 - settled) * fading - 0.5 * step * squares)

/// The values before a stretch that its texture still remembers, and twice as many after it show a step's size.
[<Literal>]
let private Memory: int = 16

/// The log-likelihood of each place from `first` to `last`, for the step that some levels have at `place`.
let ofLevels
    (frame: Frame)
    (texture: Texture)
    (values: Scratch<float>)
    (levels: Scratch<float>)
    (place: int)
    (first: int, last: int)
    : Scratch<float> =
    let start, stop = max 0 (first - Memory), min values.Length (last + 2 * Memory)

    let residuals, found =
        Scratch.create frame (stop - start), Scratch.create frame (stop - start + 1)

    let step = levels[place] - levels[place - 1]

    for k in start .. stop - 1 do
        residuals[k - start] <- values[k] - levels[k] + (if k >= place then step else 0.0)

    likelihoods texture 0.0 step residuals found
    found.Slice(first - start, last - start + 1)

/// The place of a step between two constant levels, among some values and at least `margin` from their ends.
let between (texture: Texture) (before: float) (after: float) (margin: int) (values: Scratch<float>) : int =
    use frame = Frame.Open()
    let found = Scratch.create frame (values.Length + 1)
    likelihoods texture before (after - before) (Scratch.copy frame values) found
    margin + Series.meanPlace (found.Slice(margin, found.Length - margin))

/// Moves the step that some levels have at one place to another.
let move (levels: Scratch<float>) (place: int) (target: int) : unit =
    let step = levels[place] - levels[place - 1]

    for k in min place target .. max place target - 1 do
        levels[k] <- levels[k] + (if target < place then step else -step)
