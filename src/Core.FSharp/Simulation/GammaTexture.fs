namespace RadarClutter.Core

open System
open MathNet.Numerics

/// A random factor of mean 1 on each cell's clutter power, which makes the clutter K-distributed.
[<RequireQualifiedAccess>]
type GammaTexture =
    {
        /// The shape ν of its gamma distribution, from 0.05 to 1000: the smaller, the spikier.
        Shape: float
        /// Its length L. The Gaussian series behind it correlates as exp(−lag / L); 0 makes the cells independent.
        CorrelationCells: float
        /// Whether all the looks of a seed share one texture, as a fixed radar sees land. The speckle is always fresh.
        Frozen: bool
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// Draws texture, by mapping the quantiles of a Gaussian first-order autoregression to those of a gamma distribution.
module internal GammaTexture =
    /// The quantiles are tabled out to six standard deviations, so closely that interpolation is good to 1e-5.
    let private knotsPerSide: int = 24

    let private knotSpacing: float = 0.25

    /// ln x and its slope against z, where x has the same quantile in Gamma(shape, 1) as z has in N(0, 1).
    let private knot (shape: float) (z: float) (guess: float) : float * float =
        let logGamma = SpecialFunctions.GammaLn shape
        let logDensity (u: float) = shape * u - exp u - logGamma
        let wanted = log (0.5 * SpecialFunctions.Erfc(abs z / Constants.Sqrt2))

        let logTail (u: float) =
            if z > 0.0 then
                log (SpecialFunctions.GammaUpperRegularized(shape, exp u))
            elif u < -25.0 then
                shape * u - logGamma - log shape
            else
                log (SpecialFunctions.GammaLowerRegularized(shape, exp u))

        // The log of either tail is concave in u, so Newton's method converges.
        let mutable u = guess
        let mutable stepsLeft = 51

        while stepsLeft > 0 do
            let tail = logTail u
            let step = (tail - wanted) * exp (tail - logDensity u)
            u <- if z > 0.0 then u + step else u - step
            stepsLeft <- if abs step < 1e-6 then 0 else stepsLeft - 1

        u, exp (-0.5 * z * z - logDensity u) / Constants.Sqrt2Pi

    /// The texture that has the same quantile as a standard normal value.
    let ofNormal (shape: float) : float -> float =
        let knots = Array.create (2 * knotsPerSide + 1) (knot shape 0.0 (log shape))

        for way in [ -1; 1 ] do
            for distance in 1..knotsPerSide do
                let u, slope = knots[knotsPerSide + way * (distance - 1)]
                let guess = u + float way * knotSpacing * slope
                knots[knotsPerSide + way * distance] <- knot shape (float (way * distance) * knotSpacing) guess

        fun z ->
            let place =
                Math.Clamp(z / knotSpacing + float knotsPerSide, 0.0, float (2 * knotsPerSide))

            let index = min (int place) (2 * knotsPerSide - 1)
            let t = place - float index
            let left, leftSlope = knots[index]
            let right, rightSlope = knots[index + 1]
            let rise = right - left

            let bend =
                (1.0 - t) * (leftSlope * knotSpacing - rise)
                - t * (rightSlope * knotSpacing - rise)

            exp (left + t * rise + t * (1.0 - t) * bend) / shape

    /// The texture of some consecutive cells.
    let draw (draws: Draws) (cells: int) (texture: GammaTexture) : float[] =
        let quantile = ofNormal texture.Shape
        let kept = exp (-1.0 / abs texture.CorrelationCells)

        let normal () =
            draws.NextComplex().Real * Constants.Sqrt2

        let factors = Array.zeroCreate cells
        let mutable z = normal ()

        for cell in 0 .. cells - 1 do
            Cancellation.Check()
            factors[cell] <- quantile z
            z <- kept * z + sqrt (1.0 - kept * kept) * normal ()

        factors
