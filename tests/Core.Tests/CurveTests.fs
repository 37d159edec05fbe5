/// True covariances, targets by SINR, and Monte Carlo curves, against closed forms.
module RadarClutter.Core.Tests.CurveTests

open System.Numerics
open Expecto
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core

let private scene =
    Scene.ofPatches
        [
            Scene.patch 1 50.0
            { Scene.patch 1 30.0 with
                Gains = [ 1.0; 0.1 ]
            }
        ]

let private cell: CellRange = { Start = 1; End = 2 }

let private plan = TrialPlan.create 2000 1L

/// The matched filter of the true covariance, whose output without a target is exponential with mean 1.
let private matched =
    let v = CreateVector.Dense(Steering.ofAngle 9 5.0 |> succeed)
    let filter = CreateMatrix.DenseOfArray(Scene.covariance 1 scene |> succeed).Solve v

    fun (profile: Profile) ->
        filter.ConjugateDotProduct(CreateVector.Dense(profile.Snapshot(1).ToArray())).Magnitude
        ** 2.0
        / filter.ConjugateDotProduct(v).Real

let private expectCurve (truth: float -> float) (curve: Result<(float * Estimate) list, ClutterError>) =
    for place, estimate in succeed curve do
        expectNear (samplingError plan.Trials (truth place)) (truth place) estimate.Value $"At {place}"

[<Tests>]
let tests =
    testList
        "curves"
        [
            test "false alarms of the matched filter fall as exp(−threshold)" {
                Curve.falseAlarms plan scene [ 0.5; 2.0; 4.0 ] matched
                |> expectCurve (fun threshold -> exp -threshold)

                expectNear 0.3 (log 20.0) (Curve.threshold plan scene 0.05 matched |> succeed) "The threshold"
            }

            test "its detections follow Marcum's function of the SINR" {
                let marcum (sinrDb: float) =
                    List.sum
                        [
                            for k in 0..60 -> Poisson.PMF(10.0 ** (sinrDb / 10.0), k) * Poisson.CDF(4.0, float k)
                        ]

                Curve.detection plan scene cell 5.0 [ 0.0; 5.0; 9.0 ] (fun profile -> matched profile > 4.0)
                |> expectCurve marcum
            }

            test "a classifier is right when it names the scenario's layout, by either name" {
                let scenarioAt powerDb =
                    { Scenario.paper with
                        Hypothesis =
                            (if powerDb > 0.0 then
                                 Hypothesis.Heterogeneous
                             else
                                 Hypothesis.Homogeneous)
                    }

                let curve =
                    Curve.classification (TrialPlan.create 5 1L) scenarioAt [ 0.0; 1.0 ] (fun _ ->
                        Hypothesis.PartiallyHomogeneous)

                Expect.equal
                    [ for power, estimate in succeed curve -> power, estimate.Value ]
                    [ 0.0, 0.0; 1.0, 1.0 ]
                    "The curve"
            }

            test "the order of the trials does not matter, and the seed does" {
                let threshold plan =
                    Curve.threshold plan scene 0.1 matched |> succeed

                let backwards =
                    { plan with
                        ForEach = fun count work -> List.iter work [ count - 1 .. -1 .. 0 ]
                    }

                Expect.equal (threshold backwards) (threshold plan) "Backwards"
                Expect.notEqual (threshold { plan with Seed = 2L }) (threshold plan) "Another seed"
            }

            test "a scenario's scene draws the same windows" {
                let scenario =
                    { Scenario.paper with
                        Hypothesis = Hypothesis.OneEdge
                        Splits = [ 10 ]
                        PowerRatioDb = 9.0
                    }

                let first (drawn: Result<Profile, ClutterError>) : Complex[] = (succeed drawn).Snapshot(3).ToArray()

                Expect.equal
                    (first (Scenario.toScene scenario |> Result.bind (Scene.simulate 4L 7)))
                    (first (Scenario.simulate 4L 7 scenario))
                    "A cell"

                Scenario.toScene { scenario with RandomGains = true }
                |> expectError ErrorKind.InvalidOption [ "random gains" ]
            }

            test "wrong plans, cells and statistics are refused" {
                Curve.threshold plan scene 0.001 matched
                |> expectError ErrorKind.InvalidOption [ "at least 10000" ]

                Curve.falseAlarms (TrialPlan.create 0 1L) scene [ 1.0 ] matched
                |> expectError ErrorKind.InvalidOption [ "trials is 0" ]

                Curve.falseAlarms plan scene [ 1.0 ] (fun _ -> nan)
                |> expectError ErrorKind.NotFinite [ "look 0" ]

                Scene.covariance 2 scene |> expectError ErrorKind.InvalidOption [ "cell is 2" ]

                Scene.withTarget { cell with End = 3 } 0.0 0.0 scene
                |> expectError ErrorKind.InvalidOption [ "cell is 2" ]
            }
        ]
