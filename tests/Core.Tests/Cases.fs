/// Random windows for the properties of the paper's models.
module RadarClutter.Core.Tests.Cases

open System
open System.Numerics
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core

/// A window of three patches. The clutter's true rank may differ from the one that the classifier is given.
type Case =
    {
        Channels: int
        Rank: int
        TrueRank: int
        Primary: int
        Side: int
        /// The cells of the first patch and of the last.
        Outer: int * int
        /// Each patch's clutter-to-noise ratio in dB.
        Levels: float list
        SharedDirections: bool
        GainFloor: float
        Seed: int
    }

    member this.Cells = this.Primary + 2 * this.Side

    member this.Cut =
        {
            Start = this.Side
            End = this.Side + this.Primary
        }

let private cases =
    gen {
        let! channels = Gen.frequency [ 8, Gen.choose (2, 11); 2, Gen.choose (12, 26) ]
        let! rank = Gen.choose (1, min 5 (channels - 1))
        let! trueRank = Gen.frequency [ 3, Gen.constant rank; 1, Gen.choose (1, channels) ]
        let! primary = Gen.choose (rank + 1, rank + 8)
        let! side = Gen.choose (rank + 1, rank + (if channels < 12 then 14 else 7))
        let! outer = Gen.two (Gen.choose (0, side))
        let! level = Gen.choose (-10, 60)
        let! steps = Gen.listOfLength 3 (Gen.oneof [ Gen.constant 0; Gen.choose (-20, 20) ])
        let! shared = Gen.elements [ true; true; false ]
        let! floor = Gen.elements [ 0.0; 0.3; 1.0 ]
        let! seed = Gen.choose (0, 1000000)

        return
            {
                Channels = channels
                Rank = rank
                TrueRank = trueRank
                Primary = primary
                Side = side
                Outer = outer
                Levels = [ for step in steps -> float (level + step) ]
                SharedDirections = shared
                GainFloor = floor
                Seed = seed
            }
    }

/// The reruns of `InstructionSetTests` take a quarter of the cases, to stay quick.
let share (cases: int) =
    if isNull (Environment.GetEnvironmentVariable "CLUTTER_TEST_RERUN") then
        cases
    else
        cases / 4

/// A seeded property over random windows.
let forWindows count name (body: Case -> unit) =
    law (share count) name (Prop.forAll (Arb.fromGen cases) body)

/// Independent complex Gaussians of power 1.
let gaussian (random: Random) rows columns =
    CreateMatrix.Dense(
        rows,
        columns,
        fun _ _ -> Complex.FromPolarCoordinates(sqrt -(log (1.0 - random.NextDouble())), Math.Tau * random.NextDouble())
    )

let unitary random order = (gaussian random order order).QR().Q

let times (factor: float) (matrix: Matrix<Complex>) = matrix * Complex(factor, 0.0)

/// Noise of power 1, plus clutter in patches given by their cells and level in dB.
let patches seed channels rank sharedDirections (layout: (int * float) list) =
    let random = Random seed

    let draw () =
        gaussian random channels rank |> times (1.0 / sqrt (float channels))

    let shared = draw ()

    [
        for cells, level in layout do
            if cells > 0 then
                let clutter =
                    (if sharedDirections then shared else draw ()) * gaussian random rank cells

                times (10.0 ** (level / 20.0)) clutter + gaussian random channels cells
    ]
    |> List.reduce (fun left right -> left.Append right)

/// The window's cells in range order.
let samples (case: Case) =
    let first, last = case.Outer

    List.zip [ first; case.Cells - first - last; last ] case.Levels
    |> patches case.Seed case.Channels case.TrueRank case.SharedDirections

let profileOf (samples: Matrix<Complex>) =
    Profile.ofArray 0 (samples.ToArray()) |> succeed

let model1Options (case: Case) =
    { Options.model1 with
        GainFloor = case.GainFloor
    }

let model1 case = Method.Model1(model1Options case)

let model2 = Method.Model2 Criterion.Aic

let classifier method rank side =
    Classifier.create
        { Options.defaults with
            Method = method
            Rank = rank
            TrainingPerSide = side
        }
    |> succeed

/// Classifies some samples in the place of the case's own.
let classifySamples method (case: Case) samples =
    Classifier.classify (classifier method (Some case.Rank) case.Side) (profileOf samples) case.Cut
    |> succeed

let classify method case =
    classifySamples method case (samples case)

let likelihoods (result: Classification) =
    [| for score in result.Scores -> score.LogLikelihood |]

/// 1e-6, unless the log-likelihood is so large that rounding exceeds it, as Model 1's is in strong clutter.
let tolerance (logLikelihood: float) = 1e-6 + 1e-10 * abs logLikelihood
