/// Finds edges over which the power takes many cells to change, as where terrain ends. The cells of the change are left
/// out, whatever its course, and the test is for a step across that gap.
module internal RadarClutter.Core.GradualSteps

/// The cells in the gap. A first, rough comparison takes up to twice as many on each side.
[<Literal>]
let private Gap: int = 32

/// The standard deviations of one value by which the two sides must differ to be tested. With less, more of what passes
/// is a sharp step that the texture has helped, and that cannot be placed.
[<Literal>]
let private LeastChange: float = 3.1

/// The values in half of the gap, where each stands for so many cells.
let halfGap (spacing: int) : int = max 2 (Gap / 2 / spacing)

/// The edges that a settled pass has left within its regions.
let find (pass: inref<StepPass>) (steps: Scratch<bool>) : Step[] =
    use frame = Frame.Open()
    let values, half = pass.Series.Values, halfGap pass.Series.Spacing

    let sums, changes =
        Series.runningSums frame values, Scratch.create<float> frame values.Length

    let least, found = LeastChange * sqrt (Series.variogram half values), ResizeArray()

    let borders =
        [|
            0
            yield! (Series.positionsOf frame true steps).Span.ToArray()
            values.Length
        |]

    for start, stop in Array.pairwise borders do
        let first, last = start + 2 * half, stop - 2 * half

        let inline before (k: int) =
            Series.meanOf sums (max start (k - 5 * half)) (k - half)

        let inline after (k: int) =
            Series.meanOf sums (k + half) (min stop (k + 5 * half))

        for k in first..last do
            changes[k] <- abs (after k - before k)

        for k in first..last do
            let mutable isPeak, near = changes[k] > least, max first (k - 3 * half)

            while isPeak && near <= min last (k + 3 * half) do
                isPeak <- changes[near] < changes[k] || (changes[near] = changes[k] && near >= k)
                near <- near + 1

            if isPeak then
                let strength =
                    StepEvidence.locally &pass pass.Test.GradualThreshold steps { Start = k - half; End = k + half }

                if strength > 1.0 then
                    let place =
                        StepPlace.between
                            pass.Texture
                            (before k)
                            (after k)
                            half
                            (values.Slice(k - 2 * half, k + 2 * half))

                    found.Add
                        {
                            Place = k - 2 * half + place
                            Strength = strength
                        }

    found.ToArray()
