namespace RadarClutter.Core

open System
open System.Runtime.Intrinsics
open RadarClutter.Model

type internal Texture = LevelModel.Texture

/// Fits a texture by restricted maximum likelihood, on a grid of 8 correlation lengths x 8 depths and then on a finer
/// one. The depth is the root of the long-run variance over the innovations'.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Texture =
    /// n times the variance of the mean of n values, when n is large.
    let longRun (texture: Texture) : float =
        texture.White
        + texture.Correlated * (1.0 + texture.Persistence) / (1.0 - texture.Persistence)

    /// ϑ of the same process written as r_k − φ r_(k−1) = e_k − ϑ e_(k−1), whose innovations e are independent.
    let smoothing (texture: Texture) : float =
        let phi = texture.Persistence

        let half =
            0.5 * (texture.Correlated * (1.0 - phi * phi) / texture.White + 1.0 + phi * phi)

        phi / (half + sqrt (max 0.0 (half * half - phi * phi)))

    /// The variance of those innovations.
    let innovation (texture: Texture) : float =
        longRun texture
        * pown ((1.0 - texture.Persistence) / (1.0 - smoothing texture)) 2

    /// ln(1 − φ) for correlation lengths of 1.2 and 32 values. Anything slower is a trend.
    let private shortest: float = -0.57
    let private longest: float = -3.48

    /// The fewest correlation lengths in a series, or half as many where it is short. With fewer, a texture cannot be told
    /// from steps.
    [<Literal>]
    let private LeastLengths: float = 25.0

    /// What a correlated texture must gain in twice the log-likelihood, over none.
    [<Literal>]
    let private Charge: float = 2.0

    /// The fewest values, beyond those that the levels took, on which a correlation is fitted.
    [<Literal>]
    let private LeastValues: float = 12.0

    /// The sum of squared innovations for eight values of φ, each with its ϑ, four depths at a time.
    let private squares
        (residuals: Scratch<float32>)
        (phi: Vector256<float32>)
        (thetas: Span<Vector256<float32>>)
        : unit =
        let t0, t1, t2, t3 = thetas[0], thetas[1], thetas[2], thetas[3]
        let mutable e0 = Vector256<float32>.Zero
        let mutable e1 = e0
        let mutable e2 = e0
        let mutable e3 = e0
        let mutable s0 = e0
        let mutable s1 = e0
        let mutable s2 = e0
        let mutable s3 = e0
        let mutable previous = Vector256.Create residuals[0]

        for k in 1 .. residuals.Length - 1 do
            let value = Vector256.Create residuals[k]
            let change = value - phi * previous
            previous <- value
            e0 <- Vector256.MultiplyAddEstimate(t0, e0, change)
            e1 <- Vector256.MultiplyAddEstimate(t1, e1, change)
            e2 <- Vector256.MultiplyAddEstimate(t2, e2, change)
            e3 <- Vector256.MultiplyAddEstimate(t3, e3, change)
            s0 <- Vector256.MultiplyAddEstimate(e0, e0, s0)
            s1 <- Vector256.MultiplyAddEstimate(e1, e1, s1)
            s2 <- Vector256.MultiplyAddEstimate(e2, e2, s2)
            s3 <- Vector256.MultiplyAddEstimate(e3, e3, s3)

        thetas[0] <- s0
        thetas[1] <- s1
        thetas[2] <- s2
        thetas[3] <- s3

    /// A point of the grid. `Depth` runs from 0, for no texture, to 1, for no white part.
    [<Struct>]
    type private GridPoint =
        {
            Forgetting: float
            Depth: float
            Squares: float
            Cost: float
        }

    /// The best of a grid about a point. Each of the `levels` that were taken out of the residuals has taken some of the
    /// slow variation with it, which the cost gives back.
    let private search (residuals: Scratch<float32>) (levels: float) (centre: GridPoint) (zoom: float) : GridPoint =
        use frame = Frame.Open()
        let count = float (residuals.Length - 1)

        let steps =
            Vector256.Create(-3.5f, -2.5f, -1.5f, -0.5f, 0.5f, 1.5f, 2.5f, 3.5f)
            * float32 (zoom / 7.0)

        let one = Vector256<float32>.One

        let slowest =
            max longest (log (1.0 - exp (-1.0 / max (min 10.0 (count / 12.0 + 1.0)) (count / LeastLengths))))

        let forgetting =
            Vector256.Clamp(
                Vector256.Create(float32 centre.Forgetting)
                + steps * float32 (longest - shortest),
                Vector256.Create(float32 slowest),
                Vector256.Create(float32 shortest)
            )

        let depthAt (row: int) =
            Math.Clamp(centre.Depth + 0.9 * float steps[row], 0.01, 0.99)

        let thetas, sums = Scratch.create frame 8, Scratch.create frame 8
        let forgotten = Vector256.Exp forgetting

        for row in 0..7 do
            thetas[row] <- one - Vector256.Exp(forgetting * float32 (1.0 - depthAt row))
            sums[row] <- thetas[row]

        squares residuals (one - forgotten) sums.Span
        squares residuals (one - forgotten) (sums.Span.Slice 4)
        let mutable best = centre

        for row in 0..7 do
            let reach = (one - thetas[row]) * float32 (0.5 * count / levels)
            let far = forgotten / (one - thetas[row])
            let near = one - far

            let seen =
                far * far
                + far * near * 2.0f / (one + reach)
                + near * near / (one + reach * 2.0f)

            let logSquares = Vector256.Log(sums[row] + Vector256.Create 1e-30f)

            let costs =
                logSquares * float32 (count - levels) + Vector256.Log seen * float32 levels

            for lane in 0..7 do
                if float costs[lane] < best.Cost then
                    best <-
                        {
                            Forgetting = float forgetting[lane]
                            Depth = depthAt row
                            Squares = float (sums[row].GetElement lane)
                            Cost = float costs[lane]
                        }

        best

    /// No correlation, and at least the variance of speckle.
    let white (speckle: float) (variance: float) : Texture =
        {
            White = max speckle variance
            Correlated = 0.0
            Persistence = 0.0
        }

    /// A start, from changes over short lags, which steps and trends hardly move. Half of a texture of this persistence
    /// shows at a lag of 4.
    let guess (lag: int) (speckle: float) (values: Scratch<float>) : Texture =
        let near = Series.variogram 1 values

        {
            White = max speckle near
            Correlated = 2.0 * max 0.0 (Series.variogram lag values - near)
            Persistence = 0.85
        }

    /// From what is left of a series once `levels` numbers, such as its regions' levels, have been fitted to it. The
    /// innovations get at least the variance of speckle.
    let fit (speckle: float) (levels: float) (residuals: Scratch<float>) : Texture =
        use frame = Frame.Open()
        let singles = Scratch.create<float32> frame residuals.Length
        let mutable sum = 0.0

        for k in 0 .. singles.Length - 1 do
            let value = residuals[k]
            singles[k] <- float32 value
            sum <- if k > 0 then sum + value * value else 0.0

        let count = float (singles.Length - 1)

        if count < levels + LeastValues then
            white speckle (sum / max 1.0 (count - levels))
        else
            let middle =
                {
                    Forgetting = 0.5 * (shortest + longest)
                    Depth = 0.52
                    Squares = sum
                    Cost = infinity
                }

            let best = search singles levels (search singles levels middle 1.0) 0.3

            if best.Cost + Charge >= (count - levels) * log (sum + 1e-30) then
                white speckle (sum / (count - levels))
            else
                let phi, theta =
                    1.0 - exp best.Forgetting, 1.0 - exp (best.Forgetting * (1.0 - best.Depth))

                let innovation = max speckle (best.Squares / (count - levels))
                let plain = innovation * theta / phi

                {
                    White = plain
                    Correlated =
                        (innovation * (1.0 + theta * theta) - plain * (1.0 + phi * phi))
                        / (1.0 - phi * phi)
                    Persistence = phi
                }
