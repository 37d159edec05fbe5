/// The likely path of an edge through the evidence of neighbouring lines: a hidden Markov chain whose state is the edge's
/// offset from a guide, and whose steps fall off geometrically.
module internal RadarClutter.Core.SmoothPath

/// How much less likely each further place of a step is. The data choose: a smooth coast, or a ragged one.
let private raggedness: float[] = [| 0.2; 0.45; 0.75 |]

/// The height and the slope at each value of a straight line through its neighbours, which count less the further off
/// they are.
let guide (reach: int) (places: int[]) : float[] * float[] =
    let heights, slopes = Array.zeroCreate places.Length, Array.zeroCreate places.Length

    for i in 0 .. places.Length - 1 do
        let mutable w, wx, wy, wxx, wxy = 0.0, 0.0, 0.0, 1e-9, 0.0

        for j in max 0 (i - reach) .. min (places.Length - 1) (i + reach) do
            let x, weight = float (j - i), float (reach + 1 - abs (j - i))
            w <- w + weight
            wx <- wx + weight * x
            wy <- wy + weight * float places[j]
            wxx <- wxx + weight * x * x
            wxy <- wxy + weight * x * float places[j]

        slopes[i] <- (w * wxy - wx * wy) / (w * wxx - wx * wx)
        heights[i] <- (wy - slopes[i] * wx) / w

    heights, slopes

/// Writes the chances of the states one line on.
let private spread (ratio: float) (source: Scratch<float>) (target: Scratch<float>) : unit =
    let scale = (1.0 - ratio) / (1.0 + ratio)
    let mutable carried = 0.0

    for k in 0 .. source.Length - 1 do
        carried <- ratio * carried + source[k]
        target[k] <- carried

    carried <- 0.0

    for k in source.Length - 1 .. -1 .. 0 do
        // An edge may also jump anywhere, as at a corner.
        target[k] <- scale * (target[k] + ratio * carried) + 1e-7
        carried <- ratio * carried + source[k]

/// Multiplies chances by likelihoods, brings their sum to 1, and returns what it was.
let private weigh (likelihoods: Scratch<float>) (chances: Scratch<float>) : float =
    let mutable sum = 0.0

    for k in 0 .. chances.Length - 1 do
        chances[k] <- chances[k] * likelihoods[k]
        sum <- sum + chances[k]

    for k in 0 .. chances.Length - 1 do
        chances[k] <- chances[k] / sum

    sum

/// The median state on each line, given a row of likelihoods for each, none of which is all zero.
let medians (states: int) (likelihoods: Scratch<float>) : int[] =
    use frame = Frame.Open()

    let lines, chances =
        likelihoods.Length / states, Scratch.create<float> frame likelihoods.Length

    let inline row (values: Scratch<float>) (line: int) =
        values.Slice(line * states, (line + 1) * states)

    let forwards (ratio: float) =
        let mutable total = 0.0
        (row chances 0).Span.Fill 1.0

        for line in 0 .. lines - 1 do
            if line > 0 then
                spread ratio (row chances (line - 1)) (row chances line)

            total <- total + log (weigh (row likelihoods line) (row chances line))

        total

    let ratio = Array.maxBy forwards raggedness

    let later, spare, found =
        Scratch.create<float> frame states, Scratch.create<float> frame states, Array.zeroCreate lines

    forwards ratio |> ignore
    later.Span.Fill 1.0

    for line in lines - 1 .. -1 .. 0 do
        let own = row chances line
        let mutable below = 0.0
        weigh later own |> ignore

        while below + own[found[line]] < 0.5 do
            below <- below + own[found[line]]
            found[line] <- found[line] + 1

        weigh (row likelihoods line) later |> ignore
        spread ratio later spare
        spare.Span.CopyTo later.Span

    found
