/// The figure that the paper argues for and does not show: what the choice of training cells does to a detector.
module RadarClutter.Paper.Detection

open System.Collections.Concurrent
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.MonteCarlo

let private rate, angleDegrees = 0.01, 5.0

let private cut: CellRange = { Start = 16; End = 24 }

let private steering: System.Numerics.Complex[] =
    Rule.orFail (Steering.ofAngle 9 angleDegrees)

/// The paper's window, whose first 10 cells are 20 dB stronger and have other directions, one of them the target's.
let private scene: Scene =
    Scene.ofPatches
        [
            { Scene.patch 10 50.0 with
                AnglesDegrees = [ -30.0; angleDegrees; 25.0 ]
            }
            Scene.patch 30 30.0
        ]

let private secondary: int list = [ 0..15 ] @ [ 24..39 ]

/// The adaptive matched filter, summed over the cells under test.
let private amf (training: int list) (window: Profile) : float =
    let columns (cells: int list) =
        CreateMatrix.DenseOfColumnArrays [ for cell in cells -> window.Snapshot(cell).ToArray() ]

    let v, cells = CreateVector.Dense steering, columns training
    let filter = cells.ConjugateTransposeAndMultiply(cells).Solve v

    (filter.Conjugate() * columns [ cut.Start .. cut.End - 1 ]).L2Norm() ** 2.0
    / filter.ConjugateDotProduct(v).Real

/// AMF on the cells that a rule picks. Its threshold is set for their number in white noise, and holds in any homogeneous clutter.
let private trainedOn (settings: Settings) : (Profile -> int seq) -> Profile -> bool =
    let thresholds = ConcurrentDictionary<int, Lazy<float>>()

    let plan =
        TrialPlan.create (max 1000 (10 * settings.Trials)) (Trials.seedFor settings.Seed "AMF's threshold")

    let noise =
        Scene.ofPatches
            [
                { Scene.patch 40 0.0 with
                    AnglesDegrees = []
                }
            ]

    let threshold (count: int) =
        lazy Rule.orFail (Curve.threshold plan noise rate (amf (List.take count secondary)))

    fun pick window ->
        let training = List.ofSeq (pick window)

        training.Length >= window.Channels
        && amf training window > thresholds.GetOrAdd(training.Length, threshold).Value

let private panel (settings: Settings) : Panel =
    let plain = Rule.model2 Criterion.Aic

    let joint =
        { plain with
            Classifier = Rule.orFail (Classifier.withTarget steering rate plain.Classifier)
        }

    let amfOn = trainedOn settings
    let plan = Trials.plan settings.Trials (Trials.seedFor settings.Seed "detection")

    let curves =
        [
            "AMF, all training cells", Stroke.Solid, amfOn (fun _ -> secondary)
            "AMF, Model 2's cells", Stroke.Solid, amfOn (fun window -> (Rule.apply plain window).TrainingCells)
            "AMF, the joint test's cells", Stroke.Solid, amfOn (fun window -> (Rule.apply joint window).TrainingCells)
            "AMF, the true cells", Stroke.Dashed, amfOn (fun _ -> List.skip 10 secondary)
            "the joint test's own decision",
            Stroke.Solid,
            (fun window -> (Rule.apply joint window).Target.Value.Detected)
        ]
        |> List.mapi (fun colour (label, stroke, detects) ->
            Curve.detection plan scene cut angleDegrees ([ -6.0 .. 2.0..18.0 ] @ [ 21.0..3.0..36.0 ]) detects
            |> Rule.orFail
            |> Panel.curve label colour stroke)

    { Chart.create
          "Detection beside an edge, at 1% false alarms"
          "SINR in each cell under test (dB)"
          "Probability of detection"
          [] with
        YTicks = Ticks.Probability
        Curves = curves
    }
    |> Panel.create settings "detection"

let figure: Figure =
    {
        Name = "detection"
        Title = "Beyond the paper: detection beside an edge"
        Note =
            "This figure is ours, so it has no claims to judge. A target at 5° fills the 8 cells under test. The first 10 training cells hold clutter that is 20 dB stronger, from −30°, 5° and 25°. The adaptive matched filter (AMF) is summed over the cells under test, and detects nothing with fewer training cells than channels. Trained on all cells, it cancels the target along with the foreign clutter. Model 2 with AIC takes a strong target for a change of clutter, and leaves no training cell. The [joint test](../joint.md) keeps the right ones, and its own decision gains further by using the clutter's low rank."
        Panels = [ panel ]
        Claims = []
    }
