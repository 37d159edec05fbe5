/// Where the clutter's shape drifts along range, as it does under an aircraft, fewer and nearer cells estimate it better.
module internal RadarClutter.Core.Drift

/// A swath of fewer independent cells than this is not halved.
let private fewestCells: float = 48.0

/// The squared norm of Σ a u u†, for each training cell's whitened direction u and its distance a from the middle, over what
/// chance gives.
let private trend (swath: Swath) (weights: Scratch<float>) (fold: Fold) : float =
    use frame = Frame.Open()
    let white, members = RowProducts.scaled frame 1.0 fold.Coordinates, fold.Members

    let row, sum =
        (Rows.create frame 1 white.Length)[0], RowProducts.square frame white.Count

    let factors = RowProducts.reals row
    let mutable centre, count, chance, seen = 0.0, 0.0, 0.0, 0.0

    for i in 0 .. white.Count - 1 do
        Row.assign white[i] (1.0 / sqrt (fold.System.Values[i] + fold.Loading)) white[i]

    for k in 0 .. members.Length - 1 do
        centre <- centre + weights[members[k]] * float members[k]
        count <- count + weights[members[k]]

    for k in 0 .. members.Length - 1 do
        let place = weights[members[k]] * (float members[k] - centre / max 1.0 count)
        factors[k] <- place / max 1e-200 fold.Energies[k]
        chance <- chance + place * place

    RowProducts.addScatter sum 1.0 row white

    for i in 0 .. sum.Count - 1 do
        seen <- seen + Row.energy sum[i]

    seen / max 1e-9 (chance * swath.Inflation)

/// Whether halves are worth a trial. With under 4 cells a channel no quick test can tell.
let private isSuspected (channels: int) (fit: SwathFit) : bool =
    let swath, folds = fit.Swath, fit.Fitted
    let cells = float swath.Tested.Length / swath.Inflation

    swath.Places.Length = swath.Tested.Length
    && cells >= fewestCells
    && folds.Length = fit.Folds.Length
    && (cells < 4.0 * float channels
        || trend swath fit.Weights folds[0] > 1.05 + 4.0 / float channels)

/// Minus the log-likelihood of the training cells' directions, each under the estimate that it had no part in.
let private misfit (fit: SwathFit) : float =
    let mutable sum = 0.0

    for fold in fit.Folds do
        if fold.IsFitted then
            let values, members = fold.System.Values, fold.Members
            let mutable logDeterminant = 0.0

            for i in 0 .. values.Length - 1 do
                logDeterminant <- logDeterminant + log (values[i] + fold.Loading)

            for k in 0 .. members.Length - 1 do
                if fit.Swath.Trains[members[k]] > 0.0 then
                    sum <- sum + logDeterminant + float values.Length * log (max 1e-200 fold.Energies[k])
        else
            sum <- infinity

    sum

/// What halves must gain in each cell, in nats, to pay for knowing less of the texture and for a higher threshold.
/// It grows with the channels, as does the gain that a mere decay of power brings.
let private leastGain (channels: int) : float = 0.2 + 0.03 * float channels

/// The halves of a swath, if each predicts its own cells better than the whole does.
let halves (frame: Frame) (setup: TestSetup) (fit: SwathFit) : SwathFit list =
    let cells = fit.Swath.Tested
    let middle = cells.Start + cells.Length / 2

    if isSuspected setup.Channels.Count fit then
        let parts =
            [ { cells with End = middle }; { cells with Start = middle } ]
            |> List.map (Swaths.make frame setup 0 >> SwathFit.make frame setup)

        if List.sumBy misfit parts + leastGain setup.Channels.Count * float cells.Length < misfit fit then
            parts
        else
            []
    else
        []
