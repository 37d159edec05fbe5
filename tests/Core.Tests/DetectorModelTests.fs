/// The tuned Auto detector against its plain specification in `Model`, and the laws that both rest on.
module RadarClutter.Core.Tests.DetectorModelTests

open System
open System.Numerics
open Expecto
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Tests.DetectorCases
open RadarClutter.Model

let private cellsOf (profile: Profile) =
    Array.init profile.Cells.Length (fun cell -> CreateVector.Dense(profile.Snapshot(cell).ToArray()))

let private sceneOf (channels: byte) (cells: byte) (kind: byte) =
    let scene =
        { plain with
            Channels = 3 + int channels % 14
            Cells = 40 + int cells % 160
        }

    match kind % 5uy with
    | 0uy -> scene
    | 1uy -> DopplerScene.withTexture 1.0 3.0 scene
    | 2uy ->
        { DopplerScene.withTexture 2.0 10.0 scene with
            HannWeighted = true
        }
    | 3uy ->
        { scene with
            DecayCells = Some 30.0
            ClutterToNoiseDb = 45.0
        }
    | _ -> { scene with ClutterToNoiseDb = -30.0 }

[<Tests>]
let tests =
    testList
        "the detector's model"
        [
            law 25 "the tuned statistic is the plain one, with and without targets"
            <| fun (channels: byte) (cells: byte) (kind: byte) (seed: byte) ->
                let frequency = float seed / 256.0 - 0.5
                let targets = [ target 11 frequency 10.0; target 30 -0.3 (float (seed % 50uy)) ]

                let profile =
                    look
                        (int seed)
                        { sceneOf channels cells kind with
                            Targets = targets
                        }

                let response =
                    RangeResponse.measure profile (Scale.ofCells profile profile.Cells |> succeed)

                let bank = SteeringBank.ofFrequencies profile.Channels [| frequency |]

                let steering =
                    CreateVector.Dense(Steering.ofFrequency profile.Channels frequency |> succeed)

                let expected =
                    TargetTest.statistics (response.Inflation 1) response.Guard steering (cellsOf profile)

                let tuned =
                    Detector.scan (detector Statistic.Auto 1e-12 bank) None profile
                    |> succeed
                    |> Seq.toArray

                // What is found is left out and the stretch tested again, which the plain test does not do.
                if not (tuned |> Array.exists (fun test -> test.Outcome.IsDetected && test.Cell < 28)) then
                    for test in tuned do
                        let own = min 20.0 expected[test.Cell]
                        expectNear (0.02 + 0.04 * own) own (min 20.0 test.Statistic.Value) $"Cell {test.Cell}"

            law 20 "the leading directions of many channels are those of the whole decomposition"
            <| fun (channels: byte) (seed: byte) ->
                let scene =
                    { plain with
                        Channels = 40 + int channels % 60
                        Cells = 120
                        SpectralWidth = 0.004
                        ClutterToNoiseDb = 40.0
                    }

                let profile = look (int seed) scene
                let expected, _ = Compound.robust 1.0 (cellsOf profile)

                let choice =
                    (unmapped (doppler Statistic.Auto 1e-12 scene.Channels) profile).Choices[0]

                Expect.isLessThanOrEqual
                    (abs (choice.Rank - expected.Powers.Length))
                    1
                    "The ranks differ by the faintest direction at most."

            law 50 "the tail is the mean over a log-normal level of the F law"
            <| fun (power: byte) (spread: byte) (shape: byte) ->
                let power, deviation, shape, freedom =
                    0.5 + float power / 8.0, float spread / 170.0, 1 + int shape % 20, 40.0

                let chance (place: float) =
                    let degrees = 2.0 * float shape

                    FisherSnedecor.CDF(degrees * freedom, degrees, exp (place * deviation) / power)
                    * Normal.PDF(0.0, 1.0, place)
                    * 0.01

                let expected = -log(List.sumBy chance [ -8.0 .. 0.01..13.0 ])

                let level: Level =
                    {
                        Mean = 0.0
                        Variance = deviation * deviation
                        Seen = 0.0
                        Samples = 0.0
                    }

                let struct (statistic, _) =
                    Tail.measure
                        level
                        level
                        {
                            Power = power
                            Clutter = 0.0
                            Floor = 1.0
                            Steady = 0.0
                            Shape = shape
                            Freedom = freedom
                        }

                // With many antennas in a wide texture the grid is coarse, and no rate is below 1e-12.
                if expected < 28.0 then
                    expectNear
                        (0.05 + 0.03 * expected + 0.02 * float shape * deviation)
                        expected
                        statistic
                        "The statistic"

            test "the spread of a log-normal level is measured through its speckle" {
                let random = Random 3

                for samples, variance in List.allPairs [ 1.0; 5.0 ] [ 0.0; 0.3; 1.0 ] do
                    let powers =
                        Array.init 100000 (fun _ ->
                            LogNormal.Sample(random, 0.0, sqrt variance)
                            * Gamma.Sample(random, samples, samples))

                    expectNear
                        0.03
                        variance
                        (Tail.spread samples (Array.average powers) (Array.averageBy sqrt powers))
                        $"{samples} samples"
            }

            law 20 "a convoy of any power in a tenth of the cells has no weight in the covariance"
            <| fun (sinr: byte) (seed: byte) ->
                let convoy = [ 3..10..199 ]

                let scene =
                    { plain with
                        Cells = 200
                        Targets = [ for cell in convoy -> target cell -0.3 (25.0 + float (sinr % 66uy)) ]
                    }

                let _, weights = Compound.robust 1.0 (cellsOf (look (int seed) scene))
                Expect.all convoy (fun cell -> weights[cell] = 0.0) "The convoy is left out."
                Expect.isGreaterThan (Array.sum weights) 170.0 "The other cells train."

            test "the CFAR factor gives the asked rate for sums of powers" {
                for shape, cells, rate in [ 1, 32.0, 1e-6; 8, 16.5, 1e-3; 256, 32.0, 1e-9 ] do
                    let factor, degrees = CellAveraging.factor rate shape cells, 2.0 * float shape

                    expectNear
                        1e-4
                        1.0
                        (FisherSnedecor.CDF(degrees * cells, degrees, 1.0 / factor) / rate)
                        $"{shape} powers"
            }

            test "CFAR's statistic is a tapered bin's power over its mean in the window" {
                let profile, cell = look 0 { plain with Cells = 100 }, 50

                let power (other: int) =
                    profile.Snapshot(other).ToArray()
                    |> Array.mapi (fun n x ->
                        x
                        * Complex.FromPolarCoordinates(
                            sin (Math.PI * float (n + 1) / 9.0) ** 2.0,
                            -Math.Tau * 0.375 * float n
                        ))
                    |> Array.reduce (+)
                    |> fun sum -> sum.Magnitude ** 2.0

                let test =
                    Detector.scan (doppler Statistic.Cfar 1e-6 8) None profile
                    |> succeed
                    |> Seq.item (8 * cell + 3)

                expectNear
                    1e-9
                    (power cell / List.averageBy power ([ 32..47 ] @ [ 53..68 ]))
                    test.Statistic.Value
                    "The statistic"

                expectNear 1e-9 (32.0 * (1e6 ** (1.0 / 32.0) - 1.0)) test.Threshold.Value "The threshold"
            }
        ]
