namespace RadarClutter.Core

open System
open System.Numerics
open MathNet.Numerics

/// What is known of a level of the clutter in one cell. Its logarithm is normal before the cell is seen.
[<Struct>]
type internal Level =
    {
        /// The mean of the logarithm, as the neighbours forecast it.
        Mean: float
        /// The variance of the logarithm about that forecast.
        Variance: float
        /// The mean power of the cell's own directions that the tested return leaves untouched.
        Seen: float
        /// The independent samples in that mean; 0 if the cell is judged by its surroundings alone.
        Samples: float
    }

/// A filter's output power. Without a target its mean is Clutter x one level + Floor x another + Steady.
[<Struct>]
type internal Output =
    {
        Power: float
        Clutter: float
        Floor: float
        Steady: float
        /// The independent outputs that the power is the mean of.
        Shape: int
        /// The independent cells that the scale of that mean was measured from.
        Freedom: float
    }

/// The chance that clutter and noise alone give an output. `Model.TargetTest` states it plainly.
module internal Tail =
    /// The levels that are averaged over lie this many posterior deviations apart, and start this many below the mode.
    /// They reach 13.5 above it, which a rate of 1e-12 needs where a cell has few directions.
    let private step, first, points: float * float * int = 0.55, -3.5, 32

    /// The variance of the logarithm of a level, from the mean of powers over their forecasts and the mean of the root of
    /// that ratio. Each power is the mean of so many samples. Deep fades count for little in these two moments.
    let spread (samples: float) (mean: float) (meanRoot: float) : float =
        let speckle =
            log samples
            - 2.0
              * (SpecialFunctions.GammaLn(samples + 0.5) - SpecialFunctions.GammaLn samples)

        max 0.0 (4.0 * (log (mean / (meanRoot * meanRoot)) - speckle))

    /// The mode of the level's logarithm once the cell is seen, and the deviation about it.
    let private posterior (level: Level) : struct (float * float) =
        if level.Samples = 0.0 || level.Variance = 0.0 then
            struct (level.Mean, sqrt level.Variance)
        else
            let sharpness, energy = 1.0 / level.Variance, level.Samples * level.Seen

            let mutable mode =
                log ((sharpness * exp level.Mean + energy) / (sharpness + level.Samples))

            let mutable change, pull = 1.0, 0.0

            while abs change > 1e-4 do
                pull <- energy * exp -mode
                change <- (pull - level.Samples - (mode - level.Mean) * sharpness) / (pull + sharpness)
                mode <- mode + max -2.0 change

            struct (mode, 1.0 / sqrt (pull + sharpness))

    /// The log-likelihood of what a cell shows of a level, by Laplace's method.
    let evidence (level: Level) : float =
        let struct (mode, _) = posterior level

        let stray =
            if level.Variance > 0.0 then
                (mode - level.Mean) ** 2.0 / level.Variance
            else
                0.0

        -level.Samples * (mode + level.Seen * exp -mode)
        - 0.5 * (stray + log (1.0 + level.Samples * level.Variance))

    /// ln P(F > ratio), where F is a mean of `shape` exponentials over a mean of `shape x freedom` others.
    let private logExceeds (shape: int) (freedom: float) (ratio: Vector<float>) : Vector<float> =
        let one, odds, total = Vector<float>.One, ratio / freedom, freedom * float shape
        let mutable logs, term, sum = Vector.Log(one + odds) * -total, one, one
        let share = odds / (one + odds)

        for j in 1 .. shape - 1 do
            term <- term * share * ((total + float (j - 1)) / float j)
            sum <- sum + term

            if j % 16 = 0 || j = shape - 1 then
                logs <- logs + Vector.Log sum
                term <- term / sum
                sum <- one

        logs

    let private largest (values: Vector<float>) : float =
        let mutable most = values[0]

        for lane in 1 .. Vector<float>.Count - 1 do
            most <- max most values[lane]

        most

    /// Below this deviation of the output's mean, in nepers, its uncertainty counts as that of a few training cells fewer.
    let private certain: float = 0.05

    /// The mean over the grid of levels. Each is given by its posterior mode and deviation.
    let private integrate
        (clutter: Level)
        (floor: Level)
        (output: Output)
        (clutterMode: float, clutterDeviation: float)
        (floorMode: float, floorDeviation: float)
        : struct (float * float) =
        let inClutter, inFloor =
            output.Clutter * exp clutterMode, output.Floor * exp floorMode

        let struct (leading, mode, deviation) =
            if inClutter * clutterDeviation >= inFloor * floorDeviation then
                struct (clutter, clutterMode, clutterDeviation)
            else
                struct (floor, floorMode, floorDeviation)

        let known =
            if leading.Variance > 0.0 then
                leading
            else
                { leading with
                    Variance = 1.0
                    Samples = 0.0
                }

        let scale = if leading.Variance > 0.0 then deviation else 1.0
        let slope = known.Samples + (mode - known.Mean) / known.Variance
        let pull, one = known.Samples * known.Seen * exp -mode, Vector<float>.One

        let mutable weights, means, tails =
            Vector<float>.Zero, Vector<float>.Zero, Vector<float>.Zero

        let mutable top = -Double.MaxValue

        for start in 0 .. Vector<float>.Count .. points - 1 do
            let places = Vector.CreateSequence(first + step * float start, step)
            let shifts = places * scale

            let logWeights =
                (one - Vector.Exp -shifts) * pull
                - shifts * (Vector.Create<float> slope + shifts * (0.5 / known.Variance))

            let mean =
                Vector.Exp(places * clutterDeviation) * inClutter
                + Vector.Exp(places * floorDeviation) * inFloor
                + Vector.Create<float>(output.Steady + 1e-300)

            let logs =
                logWeights
                + logExceeds output.Shape output.Freedom (Vector.Create<float> output.Power / mean)

            let weight, higher = Vector.Exp logWeights, max top (largest logs)

            tails <-
                tails * exp (top - higher)
                + Vector.Exp(Vector.MaxNative(logs - Vector.Create<float> higher, Vector.Create<float> -100.0))

            top <- higher
            weights <- weights + weight
            means <- means + weight * mean

        let total = Vector.Sum weights
        struct (log (total / Vector.Sum tails) - top, output.Power * total / Vector.Sum means)

    /// Minus the logarithm of the chance, and the output over its expected value. The two levels are taken to rise
    /// together, which is exact if one is steady or both are the same, and errs on the safe side otherwise.
    let measure (clutter: Level) (floor: Level) (output: Output) : struct (float * float) =
        let struct (clutterMode, clutterDeviation) =
            if output.Clutter > 0.0 then
                posterior clutter
            else
                struct (0.0, 0.0)

        let struct (floorMode, floorDeviation) = posterior floor

        let inClutter, inFloor =
            output.Clutter * exp clutterMode, output.Floor * exp floorMode

        let mean = inClutter + inFloor + output.Steady + 1e-300
        // The far end of the grid, where a small share with a wide spread may still count.
        let reach =
            inClutter * Double.ExpM1(5.0 * clutterDeviation)
            + inFloor * Double.ExpM1(5.0 * floorDeviation)

        let deviation = reach / (5.0 * mean)

        let struct (statistic, sinr) =
            if deviation < certain then
                let freedom =
                    1.0 / (1.0 / output.Freedom + float output.Shape * deviation * deviation)

                struct (-(logExceeds output.Shape freedom (Vector.Create<float>(output.Power / mean))).[0],
                        output.Power / mean)
            else
                integrate clutter floor output (clutterMode, clutterDeviation) (floorMode, floorDeviation)

        if Double.IsFinite(statistic + sinr) then
            struct (max 0.0 statistic, sinr)
        else
            struct (0.0, 0.0)
