namespace RadarClutter.Paper

open RadarClutter.Core
open RadarClutter.MonteCarlo

/// What the paper says of a figure.
[<RequireQualifiedAccess>]
type Stated =
    /// A probability that it counted over its 1000 trials.
    | Probability of probability: float
    | ProbabilityAtLeast of least: float
    | ProbabilityBelow of most: float
    /// A bound on a figure that is not a probability.
    | Below of limit: float
    /// A comparison: the figure is greater than this.
    | Exceeds of level: float

/// One way to understand the paper's text, and the measurement that follows from it.
[<NoEquality; NoComparison>]
type Reading =
    {
        Words: string list
        Measure: Settings -> Estimate
    }

/// A statement of the paper that can be measured.
[<NoEquality; NoComparison>]
type Claim =
    {
        Subject: string
        Stated: Stated
        /// The text as printed comes first.
        Readings: Reading list
    }

[<RequireQualifiedAccess>]
type Verdict =
    | Reproduced
    /// Not as printed, but under each of these readings.
    | UnderReading of readings: string list
    | NotReproduced

/// A claim with our figure for each of its readings.
type Finding =
    {
        Subject: string
        Stated: Stated
        Measured: (string * Estimate) list
        Verdict: Verdict
    }

module Claim =
    let create (subject: string) (stated: Stated) (readings: (string list * (Settings -> Estimate)) list) : Claim =
        {
            Subject = subject
            Stated = stated
            Readings = [ for words, measure in readings -> { Words = words; Measure = measure } ]
        }

    /// Our probability less the paper's, which has sampling error too.
    let private excess (ours: Estimate) (published: float) : Estimate =
        Estimate.proportion (int (round (published * float Experiment.PaperTrials))) Experiment.PaperTrials
        |> Estimate.difference ours

    /// A figure or a bound stands unless our interval rules it out. A comparison stands only if our interval shows it.
    let agrees (stated: Stated) (ours: Estimate) : bool =
        match stated with
        | Stated.Probability value -> (excess ours value).High >= 0.0 && (excess ours value).Low <= 0.0
        | Stated.ProbabilityAtLeast least -> (excess ours least).High >= 0.0
        | Stated.ProbabilityBelow most -> (excess ours most).Low <= 0.0
        | Stated.Below limit -> ours.Low < limit
        | Stated.Exceeds level -> ours.Low > level

    let judge (settings: Settings) (claim: Claim) : Finding =
        let measured =
            [
                for reading in claim.Readings -> String.concat ", " reading.Words, reading.Measure settings
            ]

        let agreeing = measured |> List.filter (snd >> agrees claim.Stated) |> List.map fst

        {
            Subject = claim.Subject
            Stated = claim.Stated
            Measured = measured
            Verdict =
                if agrees claim.Stated (snd measured.Head) then
                    Verdict.Reproduced
                elif agreeing.IsEmpty then
                    Verdict.NotReproduced
                else
                    Verdict.UnderReading agreeing
        }
