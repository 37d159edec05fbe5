/// Auto's parts one at a time. A whole decision hides an error of a tenth in any of them.
module RadarClutter.Core.Tests.AutoPartTests

open System
open System.Numerics
open Expecto
open MathNet.Numerics.Distributions
open RadarClutter.Core
open RadarClutter.Core.Tests.AutoCases

let private noise channels cells =
    { patches
          [
              { Scene.patch cells 0.0 with
                  AnglesDegrees = []
              }
          ] with
        Channels = channels
    }

/// Measures the features of all the cells of a profile.
let private measure (profile: Profile) (body: Frame -> WhitenedCells -> 'T) =
    use frame = Frame.Open()
    let cells = Scratch.ofSpan frame (ReadOnlySpan [| 0 .. profile.Cells.End - 1 |])
    let scale = Scale.ofCells profile profile.Cells |> succeed
    body frame (WhitenedCells.ofBasis frame None (Eigenbasis.ofCells frame profile scale cells))

/// The first cells against the others.
let private divide (frame: Frame) (features: WhitenedCells) (split: int) =
    let run = Deviance.ofRun (Deviance.runningSums frame features)

    let whole, first, second =
        run 0 features.Count, run 0 split, run split features.Count

    Division.ofWhole &whole &first &second

let private meanTrials = 3000

/// The mean evidence at a split of some cells of noise.
let private meanEvidence clutter channels cells split (evidence: Scales -> Division -> float) =
    Array.Parallel.init meanTrials (fun trial ->
        measure (draw trial (noise channels cells)) (fun frame features ->
            evidence (Evidence.scales clutter 0.0 features) (divide frame features split)))
    |> Array.average

/// Three standard errors of the mean of χ².
let private meanError (freedom: float) =
    3.0 * sqrt (2.0 * freedom / float meanTrials)

/// Expects the mean of χ² in 20 cells, within its error and a share of it for the approximation.
let private expectMean freedom share clutter channels split evidence =
    let mean = meanEvidence clutter channels 20 split evidence
    expectNear (share * freedom + meanError freedom) freedom mean "the mean evidence"

let private amplified gain cells =
    changed (fun cell samples ->
        if List.contains cell cells then
            samples |> Array.map (fun sample -> sample * Complex(gain, 0.0))
        else
            samples)

let private features =
    [
        test "directions are compared in no more dimensions than a quarter of the cells" {
            Expect.equal (measure (draw 0 (noise 9 20)) (fun _ found -> found.Tests.Dimension)) 5 "the dimension"
        }

        test "the power of one channel is exponential" {
            expectNear 1e-9 1.0 (measure (draw 0 (noise 1 20)) (fun _ found -> found.Shapes[1])) "the shape"
        }

        test "Gaussian clutter has no excess variance of power" {
            let cells = 5000

            let excess =
                measure (draw 0 (noise 4 cells)) (fun _ found -> Spikiness.excess found)

            expectNear (0.1 + 5.0 / sqrt (float cells)) 1.0 excess "the excess"
        }

        test "independent cells are seldom said to correlate" {
            let trials = 500

            let correlates trial =
                measure (draw trial (noise 1 40)) (fun _ found -> WhitenedCells.correlation found > 0.0)

            let share = float (List.filter correlates [ 1..trials ]).Length / float trials
            Expect.isLessThan share (0.001 + samplingError trials 0.001) "the share"
        }
    ]

let private evidence =
    let power (scales: Scales) (division: Division) = (Evidence.power &scales &division)[0]

    [
        test "without an edge, the evidence for a gain is χ² even beside two cells" {
            expectMean 1.0 0.02 ClutterKind.Gaussian 1 2 power
        }

        test "without an edge, the studentised evidence is χ²" { expectMean 1.0 0.05 ClutterKind.Spiky 1 10 power }

        test "in few cells, the studentised evidence errs on the safe side" {
            Expect.isLessThan (meanEvidence ClutterKind.Spiky 1 8 4 power) (1.0 + meanError 1.0) "the mean evidence"
        }

        test "without an edge, the evidence for gains along d axes has d − 1 degrees of freedom" {
            expectMean 2.0 0.05 ClutterKind.Gaussian 3 10 (fun scales division -> Evidence.diagonal &scales &division)
        }

        test "without an edge, the evidence that d axes turn has d(d − 1) degrees of freedom" {
            expectMean 6.0 0.02 ClutterKind.Gaussian 3 10 (fun scales division -> Evidence.cross &scales &division)
        }

        test "one strong cell is no evidence of a region, and two are" {
            let surplus strong =
                measure (draw 0 (noise 3 20) |> amplified 30.0 [ 0 .. strong - 1 ]) (fun frame found ->
                    let scales = Evidence.scales ClutterKind.Gaussian 0.0 found
                    let thresholds = Thresholds.ofSplit 0.01 found.Tests
                    let division = divide frame found strong
                    (Evidence.weigh &scales &thresholds &division).Surplus)

            Expect.isLessThan (surplus 1) 0.0 "one"
            Expect.isGreaterThan (surplus 2) 0.0 "two"
        }
    ]

let private thresholds =
    [
        test "the chances of the five tests add up to the rate" {
            let found = Thresholds.ofSplit 0.01 { Dimension = 3; HasFloor = true }

            let chances =
                [
                    1.0, found.Power[0]
                    1.0, found.Power[1]
                    1.0, found.Power[2]
                    3.0, found.Directional
                    9.0, found.Arbitrary
                ]
                |> List.sumBy (fun (freedom, threshold) -> 1.0 - ChiSquared.CDF(freedom, threshold))

            expectNear 1e-7 0.01 chances "the sum"
        }

        test "the best of a window's splits passes its threshold at the rate" {
            let trials, rate, random = 20000, 0.02, Random 1
            let found = Thresholds.ofSearch rate { Dimension = 1; HasFloor = false } 40 16 16

            let passes _ =
                let sums =
                    Array.init 40 (fun _ -> Normal.Sample(random, 0.0, 1.0)) |> Array.scan (+) 0.0

                [ 2..16 ] @ [ 24..38 ]
                |> List.exists (fun k ->
                    (sums[k] - float k / 40.0 * sums[40]) ** 2.0 > found.Power[0] * float (k * (40 - k)) / 40.0)

            let share = float (List.filter passes [ 1..trials ]).Length / float trials
            expectNear (0.1 * rate + samplingError trials rate) rate share "the share"
        }

        test "an edge is less strong against a stricter threshold" {
            let strength rate =
                let options =
                    { Options.defaults with
                        Method =
                            Method.Auto
                                { Options.auto with
                                    FalseAlarmRate = rate
                                }
                    }

                let profile = draw 0 (noise 1 100) |> amplified 10.0 [ 50..99 ]
                let map = Mapper.map (Mapper.create options None |> succeed) profile |> succeed
                (Seq.exactlyOne map.Edges).Strength

            Expect.isLessThan (strength 1e-6) (0.75 * strength 0.01) "the strength"
        }
    ]

let private layouts =
    [
        test "two edges score what the clearer does, plus the evidence for dividing the rest" {
            let scene = patches [ Scene.patch 8 50.0; Scene.patch 24 30.0; Scene.patch 8 38.0 ]

            measure (draw 0 scene) (fun frame found ->
                let search =
                    EndRegions.prepare frame Options.auto 0.0 found { Start = 16; End = 24 }

                let two = Layouts.estimate &search Hypothesis.TwoEdges
                let clearer = search.Firsts[two.Before]

                let middle = Deviance.ofRun search.Sums two.Before (40 - two.After)

                let first, others, last =
                    clearer.Region, clearer.Rest, search.Lasts[two.After].Region

                let rest = Division.beside &first &others &middle &last
                let scales, thresholds = search.Scales, search.OfEdge
                let further = Evidence.weigh &scales &thresholds &rest
                expectNear 1e-9 (clearer.Evidence.Amount + further.Amount) two.Evidence.Amount "the evidence")
        }

        test "each edge is one more parameter" {
            let gain =
                {
                    Amount = 0.0
                    Threshold = 0.0
                    Parameters = 1
                }

            let counts = Array.map (Layouts.parameterCount 9 3 gain) Layouts.hypotheses
            Expect.equal counts [| 47; 47; 48; 49; 48 |] "r(2N − r), the noise, the gain and the edges"
        }

        test "blanked cells add nothing to the likelihood" {
            let profile = draw 0 (patches [ Scene.patch 40 30.0 ])
            let shorter = tryJudge Options.auto 15 (16, 24) profile |> succeed
            let blanked = judge (blanking [ 0; 39 ] profile)
            expectNear 1e-6 shorter.Scores[0].LogLikelihood blanked.Scores[0].LogLikelihood "the log-likelihood"
        }

        test "a region's clutter and noise add up to its sample eigenvalues" {
            let profile, cells = draw 0 (patches [ Scene.patch 40 10.0 ]), [| 0..39 |]
            use frame = Frame.Open()

            let found =
                RegionEstimate.ofCells
                    (Some 2)
                    1.0
                    profile
                    { Exponent = 0 }
                    (Scratch.ofSpan frame (System.ReadOnlySpan cells))

            let sums, _ = LowRank.eigen (LowRank.scatter profile 1.0 cells)

            for i in 0..1 do
                expectNear 1e-6 (sums[i] / 40.0) (found.ClutterEigenvalues[i] + found.NoisePower) "the eigenvalue"
        }
    ]

let private discretes =
    [
        test "in a map, three strong cells in a row are discretes" {
            let map = draw 0 (noise 4 100) |> amplified 100.0 [ 50; 51; 52 ] |> mapOf
            Expect.equal (List.ofSeq map.Discretes, edgesOf map) ([ 50; 51; 52 ], []) "discretes and edges"
        }

        test "a discrete two cells from a far stronger region is found within its own" {
            let result =
                draw 0 (noise 4 40)
                |> amplified 1000.0 [ 0..9 ]
                |> amplified 10.0 [ 12 ]
                |> judge

            Expect.equal (List.ofSeq result.Discretes, List.ofSeq result.Edges) ([ 12 ], [ 10 ]) "discretes and edges"
        }
    ]

[<Tests>]
let tests =
    testList "Auto's parts" (features @ evidence @ thresholds @ layouts @ discretes)
