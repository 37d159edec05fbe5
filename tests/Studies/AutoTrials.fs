/// Runs Auto on simulated windows, for the studies of its accuracy.
module RadarClutter.Studies.AutoTrials

open RadarClutter.Core

let kinds: ClutterKind list =
    [ ClutterKind.Gaussian; ClutterKind.Auto; ClutterKind.Spiky ]

/// How often the result of a simulated window passes a test. The window fills the profile.
let share
    (plan: TrialPlan)
    (options: AutoOptions)
    (side: int)
    (draw: int64 -> int -> Result<Profile, ClutterError>)
    (holds: Classification -> bool)
    : Estimate =
    let classifier =
        Classifier.create
            { Options.defaults with
                Method = Method.Auto options
                TrainingPerSide = side
            }
        |> Study.value

    Curve.observe plan draw (fun profile ->
        let cut =
            {
                Start = side
                End = profile.Cells.End - side
            }

        Classifier.classify classifier profile cut |> Study.value |> holds)
    |> Study.value
    |> Estimate.share id

/// One patch of clutter with as many directions as the rank, spread from −60° to 60°.
let homogeneous (channels: int) (rank: int) (patch: Patch) : Scene =
    let angles = [ for i in 1..rank -> -60.0 + 120.0 * (float i - 0.5) / float rank ]

    { Scene.ofPatches [ { patch with AnglesDegrees = angles } ] with
        Channels = channels
    }
